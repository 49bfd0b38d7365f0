(** Forming an inequality from rows, and the four moves by which it is stored. *)

From Mscert Require Import Prelude Clauses Facts Database.

(** A multiplier, and terms with coefficients of either sign. *)
Notation row := (Z * list term)%type (only parsing).
Definition rows_total (a : assignment) (rows : list row) : Z := sum (fun '(m, terms) => m * total a terms) rows.

(** Rows are quickest with their terms in the order of the variables. Any others are spread out. *)
Definition spread (m : Z) (terms : list term) : list row := map (fun t => (m, [t])) terms.

(** * 1. Cancel

    Each row becomes a run of signed terms on ascending positive literals, and the runs are merged. *)

Inductive run := NoTerm | Term (k : Z) (x : literal) (rest : run).

Fixpoint insert (k : Z) (x : literal) (r : run) : run :=
  match r with
  | NoTerm => Term k x NoTerm
  | Term l y rest =>
      if (x <? y)%uint63 then Term k x r
      else if (x =? y)%uint63 then Term (k + l) y rest else Term l y (insert k x rest)
  end.

Fixpoint run_of (m minus_m : Z) (terms : list term) : run :=
  match terms with
  | [] => NoTerm
  | (k, x) :: rest =>
      if is_even x then insert (minus_m * k) (negation x) (run_of m minus_m rest)
      else insert (m * k) x (run_of m minus_m rest)
  end.

(** What the run leaves out, as k times (not x) is k - k x. *)
Fixpoint add_negated (terms : list term) (s : Z) : Z :=
  match terms with [] => s | (k, x) :: rest => add_negated rest (if is_even x then s + k else s) end.

Fixpoint add_runs (r s : run) : run :=
  match r with
  | NoTerm => s
  | Term k x r' =>
      (fix into s :=
         match s with
         | NoTerm => r
         | Term l y s' =>
             if (x <? y)%uint63 then Term k x (add_runs r' s)
             else if (x =? y)%uint63 then Term (k + l) y (add_runs r' s') else Term l y (into s')
         end) s
  end.

Definition goes_in_front (r s : run) : bool :=
  match r, s with Term _ x NoTerm, Term _ y _ => (x <? y)%uint63 | _, _ => false end.

(** The stack's runs come with how many terms went into them. Only those of like size are merged. *)
Fixpoint push (size : int) (r : run) (stack : list (int * run)) : list (int * run) :=
  match stack with
  | (other, s) :: rest =>
      if (other <? size + size)%uint63 || goes_in_front r s then push (size + other) (add_runs r s) rest
      else (size, r) :: stack
  | [] => [(size, r)]
  end.

Definition push_row '((stack, constant) : list (int * run) * Z) '((m, terms) : row) :=
  if is_empty terms then (stack, constant)
  else (push (length_of terms) (run_of m (- m) terms) stack, constant + m * add_negated terms 0).

Definition gather (rows : list row) : run * Z :=
  let (stack, constant) := fold_left push_row rows ([], 0) in
  (fold_left (fun r s => add_runs r (snd s)) stack NoTerm, constant).

(** * 2. Apply the facts, and make the coefficients positive. This and the next pass each reverse the order. *)

Fixpoint settle (f : facts) (r : run) (terms : list term) (degree : Z) : list term * Z :=
  match r with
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

(** * 3. Divide, and 4. saturate *)

Definition divided (divisor k : Z) : Z := if divisor =? 1 then k else (k + divisor - 1) / divisor.

Definition rounded (divisor : Z) (terms : list term) (degree : Z) : entry :=
  if degree <=? 0 then Inequality [] 0 else
  let degree := divided divisor degree in
  Inequality (fold_left (fun done '(k, x) => (Z.min (divided divisor k) degree, x) :: done) terms []) degree.

Definition store (db : database) (rows : list row) (degree divisor : Z) : database :=
  let (r, constant) := gather rows in
  let (terms, degree) := settle (known db) r [] (degree - constant) in
  append db (rounded divisor terms degree).

Section Soundness.
  Variable a : assignment.

  Lemma spread_total m terms : rows_total a (spread m terms) = m * total a terms.
  Proof. unfold rows_total, spread. induction terms as [|[k x]]; cbn [map]; sums; sums; lia. Qed.

  Fixpoint run_total (r : run) : Z :=
    match r with NoTerm => 0 | Term k x rest => (if holds a x then k else 0) + run_total rest end.
  Definition stack_total : list (int * run) -> Z := sum (fun s => run_total (snd s)).

  Lemma insert_total k x r : run_total (insert k x r) = (if holds a x then k else 0) + run_total r.
  Proof.
    induction r as [|l y]; cbn [insert]; [reflexivity|]. destruct (x <? y)%uint63; [reflexivity|].
    destruct (eqbP x y) as [<-%to_Z_inj|_]; cbn [run_total]; destruct (holds a x); lia.
  Qed.

  Lemma run_of_total m terms : forall s,
    run_total (run_of m (- m) terms) + m * add_negated terms s = m * (s + total a terms).
  Proof.
    induction terms as [|[k x] terms IH]; intros s; cbn [run_of add_negated run_total]; sums; [lia|].
    destruct (is_even x); rewrite insert_total, <- Z.add_assoc, IH, ?holds_negation;
      destruct (holds a x); cbn [negb]; lia.
  Qed.

  Lemma add_runs_total r : forall s, run_total (add_runs r s) = run_total r + run_total s.
  Proof.
    induction r as [|k x r IHr]; [reflexivity|]. induction s as [|l y s IHs]; [cbn; lia|].
    cbn [add_runs] in *. destruct (x <? y)%uint63; [|destruct (eqbP x y) as [<-%to_Z_inj|_]];
      cbn [run_total]; rewrite ?IHs, ?IHr; cbn [run_total]; destruct (holds a x); lia.
  Qed.

  Lemma push_total stack : forall size r, stack_total (push size r stack) = run_total r + stack_total stack.
  Proof.
    unfold stack_total. induction stack as [|[other s] stack IH]; intros; cbn [push]; [now rewrite sum_cons|].
    destruct (_ || _); rewrite ?IH, ?add_runs_total, !sum_cons; cbn [snd]; lia.
  Qed.

  Lemma gather_total rows : run_total (fst (gather rows)) + snd (gather rows) = rows_total a rows.
  Proof.
    assert (pushed : forall start, let result := fold_left push_row rows start in
      stack_total (fst result) + snd result = stack_total (fst start) + snd start + rows_total a rows).
    { unfold rows_total. cbv zeta. induction rows as [|[m terms] rows IH]; intros [stack c]; cbn [fold_left].
      - rewrite sum_nil. lia.
      - rewrite IH, sum_cons. pose proof (run_of_total m terms 0). unfold push_row.
        destruct terms; cbn [is_empty fst snd]; rewrite ?push_total, ?total_nil; lia. }
    assert (merged : forall stack r,
      run_total (fold_left (fun r (s : int * run) => add_runs r (snd s)) stack r) = run_total r + stack_total stack).
    { unfold stack_total. induction stack; intros; cbn [fold_left];
        rewrite ?IHstack, ?add_runs_total, ?sum_cons, ?sum_nil; lia. }
    specialize (pushed ([], 0)). cbv zeta in pushed. unfold gather. destruct (fold_left push_row _ _).
    cbn [fst snd] in *. rewrite merged. exact pushed.
  Qed.

  Definition surplus '((terms, degree) : list term * Z) : Z := total a terms - degree.

  Lemma settle_sound f b : facts_hold a f -> forall terms degree, nonnegative terms ->
    nonnegative (fst (settle f b terms degree)) /\
    surplus (settle f b terms degree) = surplus (terms, degree) + run_total b.
  Proof.
    intros H. induction b as [|k x b IH]; intros terms degree N; cbn [settle run_total];
      [split; [assumption|lia]|].
    destruct (is_false f x) eqn:F; [rewrite (H x F)|destruct (is_true f x) eqn:T;
      [rewrite (is_true_sound a f x H T)|destruct (Z.compare_spec k 0)]];
      (edestruct IH as [? ->]; [|split; [eassumption|]]);
      try (assumption || constructor; [cbn; lia|assumption]); try assumption;
      cbn [surplus]; sums; rewrite ?holds_negation; destruct (holds a x); cbn [negb]; lia.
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

  Theorem store_sound db cost rows degree divisor : sound a db cost -> 0 < divisor ->
    degree <= rows_total a rows ->
    sound a (store db rows degree divisor) cost.
  Proof.
    intros S D T. unfold store.
    pose proof (gather_total rows) as G. destruct (gather rows) as [r constant].
    destruct (settle_sound _ r (known_hold _ _ _ S) [] (degree - constant) (Forall_nil _)) as [N kept].
    destruct (settle _ _ _ _) as [terms settled]. cbn [fst snd surplus] in *. rewrite total_nil in kept.
    eapply weaken; [apply append_sound, rounded_sound; eauto; lia|].
    unfold rounded. destruct (_ <=? _); cbn [load]; lia.
  Qed.
End Soundness.
