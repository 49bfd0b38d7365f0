(** Forming an inequality from rows, and the four moves by which it is stored. *)

From Mscert Require Import Prelude Table Clauses Facts Database.

(** A multiplier, and terms with coefficients of either sign. *)
Notation row := (Z * list term)%type (only parsing).
Definition rows_total (a : assignment) (rows : list row) : Z := sum (fun '(m, terms) => m * total a terms) rows.

(** * 1. Cancel

    Terms are gathered on positive literals, in a hash table that lives for one step. *)

Inductive bucket := NoTerm | Term (k : Z) (x : literal) (rest : bucket).

Fixpoint add_term (k : Z) (x : literal) (b : bucket) : bucket :=
  match b with
  | NoTerm => Term k x NoTerm
  | Term l y rest => if (x =? y)%uint63 then Term (k + l) x rest else Term l y (add_term k x rest)
  end.

Record gathering := { buckets : table NoTerm; occupied : list int; constant : Z }.

Definition slot_of (t : table NoTerm) (x : literal) : int := ((x >> 1 + x >> 8 + x >> 17) land (size t - 1))%uint63.

Fixpoint gather_terms (m : Z) (terms : list term) (t : table NoTerm) (used : list int) (constant : Z) : gathering :=
  match terms with
  | [] => Build_gathering t used constant
  | (k, x) :: rest =>
      let k := m * k in
      let i := slot_of t x in
      let b := get t i in
      let used := match b with NoTerm => i :: used | _ => used end in
      if is_even x then gather_terms m rest (set t i (add_term (- k) (negation x) b)) used (constant + k)
      else gather_terms m rest (set t i (add_term k x b)) used constant
  end.

Definition gather_row (g : gathering) '((m, terms) : row) := gather_terms m terms (buckets g) (occupied g) (constant g).

Definition gather (rows : list row) : gathering :=
  let count := fold_left (fun n r => n + length_of (snd r))%uint63 rows 0%uint63 in
  fold_left gather_row rows (Build_gathering (make (mask_for count + 1)%uint63) [] 0).

(** * 2. Apply the facts, and make the coefficients positive *)

Fixpoint settle (f : facts) (b : bucket) (terms : list term) (degree : Z) : list term * Z :=
  match b with
  | NoTerm => (terms, degree)
  | Term k x rest =>
      if is_false f x then settle f rest terms degree
      else if is_true f x then settle f rest terms (degree - k)
      else match k ?= 0 with
           | Gt => settle f rest ((k, x) :: terms) degree
           | Eq => settle f rest terms degree
           | Lt => settle f rest ((- k, negation x) :: terms) (degree - k)
           end
  end.

Definition settle_all (f : facts) (g : gathering) (degree : Z) : list term * Z :=
  fold_left (fun '(terms, degree) i => settle f (get (buckets g) i) terms degree) (occupied g) ([], degree - constant g).

(** * 3. Divide, and 4. saturate *)

Definition divided (divisor k : Z) : Z := if divisor =? 1 then k else (k + divisor - 1) / divisor.

Definition rounded (divisor : Z) (terms : list term) (degree : Z) : entry :=
  if degree <=? 0 then Inequality [] 0 else
  let degree := divided divisor degree in
  Inequality (fold_left (fun done '(k, x) => (Z.min (divided divisor k) degree, x) :: done) terms []) degree.

Definition store (db : database) (rows : list row) (degree divisor : Z) : database :=
  let (terms, degree) := settle_all (known db) (gather rows) degree in append db (rounded divisor terms degree).

Section Soundness.
  Variable a : assignment.

  Fixpoint bucket_total (b : bucket) : Z :=
    match b with NoTerm => 0 | Term k x rest => (if holds a x then k else 0) + bucket_total rest end.

  Definition gathers (g : gathering) (value : Z) : Prop :=
    NoDup (occupied g) /\ (forall i, In i (occupied g) <-> get (buckets g) i <> NoTerm) /\
    sum (fun i => bucket_total (get (buckets g) i)) (occupied g) + constant g = value.

  Lemma add_term_total k x b : bucket_total (add_term k x b) = (if holds a x then k else 0) + bucket_total b.
  Proof.
    induction b as [|l y]; cbn [add_term]; [reflexivity|].
    destruct (eqbP x y) as [<-%to_Z_inj|]; cbn [bucket_total]; destruct (holds a x); lia.
  Qed.

  Lemma gather_one t used c value i k x c' value' : gathers (Build_gathering t used c) value ->
    value' - c' = value - c + (if holds a x then k else 0) ->
    gathers (Build_gathering (set t i (add_term k x (get t i))) (match get t i with NoTerm => i :: used | _ => used end) c') value'.
  Proof.
    unfold gathers. cbn [buckets occupied constant]. intros (N & U & T) change.
    set (used' := match get t i with NoTerm => _ | _ => _ end).
    assert (NoDup used' /\ (forall j, In j used' <-> i = j \/ In j used) /\
            sum (fun j => bucket_total (get t j)) used' + c = value) as (N' & U' & T').
    { subst used'. pose proof (U i) as Ui. destruct (get t i) eqn:G.
      - split; [constructor; tauto|]. split; [reflexivity|]. now rewrite sum_cons, G.
      - repeat split; auto. intros [<-|]; [now apply Ui|assumption]. }
    split; [assumption|]. split.
    - intros j. rewrite U', U, get_set. destruct (eqbP i j) as [<-%to_Z_inj|]; [|intuition congruence].
      split; [intros _|auto]. destruct (get t i); cbn; [|destruct (_ =? _)%uint63]; discriminate.
    - rewrite (sum_change (fun j => bucket_total (get t j)) _ used' i N'); [|apply U'; auto|].
      + rewrite get_set, eqb_refl, add_term_total. lia.
      + intros j ?. rewrite get_set. now replace (i =? j)%uint63 with false by lia.
  Qed.

  Lemma gather_terms_sound m terms : forall t used c value, gathers (Build_gathering t used c) value ->
    gathers (gather_terms m terms t used c) (value + m * total a terms).
  Proof.
    induction terms as [|[k x] terms IH]; intros t used c value G; cbn [gather_terms]; sums.
    - now rewrite Z.mul_0_r, Z.add_0_r.
    - rewrite Z.mul_add_distr_l, Z.add_assoc.
      destruct (is_even x); eapply IH, gather_one; try eassumption; rewrite ?holds_negation;
        destruct (holds a x); cbn [negb]; lia.
  Qed.

  Lemma gather_sound rows : gathers (gather rows) (rows_total a rows).
  Proof.
    unfold gather, rows_total, sum. set (g := Build_gathering _ _ _).
    assert (G : gathers g 0). { split; [constructor|]. split; [|reflexivity]. intros i. cbn [g buckets]. now rewrite get_make. }
    revert G. generalize g, 0. clear. induction rows as [|[m terms] rows IH]; intros [] value G; [assumption|].
    now apply IH, gather_terms_sound.
  Qed.

  Definition surplus '((terms, degree) : list term * Z) : Z := total a terms - degree.

  Lemma settle_sound f b : facts_hold a f -> forall terms degree, nonnegative terms ->
    nonnegative (fst (settle f b terms degree)) /\
    surplus (settle f b terms degree) = surplus (terms, degree) + bucket_total b.
  Proof.
    intros H. induction b as [|k x b IH]; intros terms degree N; cbn [settle bucket_total]; [split; [assumption|lia]|].
    destruct (is_false f x) eqn:F; [rewrite (H x F)|destruct (is_true f x) eqn:T;
      [rewrite (is_true_sound a f x H T)|destruct (Z.compare_spec k 0)]];
      (edestruct IH as [? ->]; [|split; [eassumption|]]); try (assumption || constructor; [cbn; lia|assumption]); try assumption;
      cbn [surplus]; sums; rewrite ?holds_negation; destruct (holds a x); cbn [negb]; lia.
  Qed.

  Lemma settle_all_sound f g value degree : facts_hold a f -> gathers g value ->
    nonnegative (fst (settle_all f g degree)) /\ surplus (settle_all f g degree) = value - degree.
  Proof.
    intros H (_ & _ & <-). unfold settle_all. set (start := (_, _)).
    replace (_ + constant g - degree) with (surplus start + sum (fun i => bucket_total (get (buckets g) i)) (occupied g))
      by (cbn; sums; lia).
    assert (N : nonnegative (fst start)) by constructor. revert N. generalize start. clear - H.
    induction (occupied g) as [|i rest IH]; intros [terms degree] N; cbn [fold_left]; sums; [split; [assumption|lia]|].
    destruct (settle_sound f (get (buckets g) i) H terms degree N) as [[? ->]%IH ?]. split; [assumption|lia].
  Qed.

  Lemma divided_spec divisor k : 0 < divisor -> k <= divisor * divided divisor k < k + divisor.
  Proof. unfold divided. destruct (divisor =? 1) eqn:?; lia. Qed.

  Lemma rounded_sound divisor terms degree : 0 < divisor -> nonnegative terms -> degree <= total a terms ->
    valid a (rounded divisor terms degree).
  Proof.
    intros D N T. unfold rounded. destruct (degree <=? 0) eqn:positive; [split; [constructor|reflexivity]|].
    pose proof (divided_spec divisor degree D). set (d := divided divisor degree) in *. clearbody d.
    assert (0 < d) by nia.
    assert (enough : d <= total a [] \/ degree <= divisor * total a [] + total a terms) by (sums; lia).
    assert (start : nonnegative [] /\ 0 <= total a []) by (split; [constructor|reflexivity]).
    revert start enough. generalize (@nil term). clear T positive.
    induction N as [|[k x] terms K _ IH]; intros done [N' ?] enough; cbn [fold_left]; sums.
    - split; [assumption|nia].
    - pose proof (divided_spec divisor k D). cbn in K. assert (0 <= divided divisor k) by nia.
      apply IH; [split; [constructor; [cbn; lia|assumption]|]|]; sums; destruct (holds a x); lia.
  Qed.

  Theorem store_sound db cost rows degree divisor : sound a db cost -> 0 < divisor -> degree <= rows_total a rows ->
    sound a (store db rows degree divisor) cost.
  Proof.
    intros S D T. unfold store.
    destruct (settle_all_sound _ _ _ degree (known_hold _ _ _ S) (gather_sound rows)) as [N kept].
    destruct (settle_all _ _ _) as [terms settled]. cbn in N, kept.
    eapply weaken; [apply append_sound, rounded_sound; eauto; lia|].
    unfold rounded. destruct (_ <=? _); cbn [load]; lia.
  Qed.
End Soundness.
