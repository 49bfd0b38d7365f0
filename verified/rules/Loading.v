(** The first state. Every kind of instance is loaded as MaxSAT, whose cost stands for the instance's value. *)

From Mscert Require Import Prelude Table Clauses Database State Classic Definitions Storing.

Notation weighted := (weight * clause)%type (only parsing).

(** * The variables *)

Definition terms_in (k : constraint) : list term :=
  match k with AtLeast t _ | AtMost t _ | Exactly t _ => t end.
Definition linear_terms (i : instance) : list term :=
  match goal i with Minimise t | Maximise t => t | _ => [] end.

Definition last_variable (i : instance) : int :=
  let in_terms := fold_left (fun n (t : term) => larger n (variable (snd t))) in
  let n := fold_left (fun n c => fold_left (fun n x => larger n (variable x)) (snd c) n) (clauses i) 0%uint63 in
  fold_left (fun n k => in_terms (terms_in k) n) (constraints i) (in_terms (linear_terms i) n).

Definition terms_within (n : int) (terms : list term) : bool :=
  forallb (fun t => (variable (snd t) <=? n)%uint63) terms.
Definition clauses_within (n : int) (cs : list weighted) : bool := forallb (fun c => within n (snd c)) cs.
Definition instance_within (n : int) (i : instance) : bool :=
  clauses_within n (clauses i) && forallb (fun k => terms_within n (terms_in k)) (constraints i)
  && terms_within n (linear_terms i).

Lemma agree_total n a b terms : agree n a b -> terms_within n terms = true -> total b terms = total a terms.
Proof.
  intros A. induction terms as [|[k x]]; cbn; intros; accepted; sums; [reflexivity|].
  rewrite (agree_holds n a b), IHterms; auto. lia.
Qed.

Lemma agree_instance n a b i : agree n a b -> instance_within n i = true -> is_model i a = true ->
  is_model i b = true /\ value i b = value i a.
Proof.
  unfold instance_within, clauses_within, is_model, value, linear_terms. intros A W M. accepted.
  rewrite andb_true_iff, !forallb_forall in *.
  assert (C : forall w c, In (w, c) (clauses i) -> satisfies b c = satisfies a c)
    by (intros w c I%H1; eauto using agree_satisfies).
  repeat split.
  - intros [w c] I. rewrite <- (H _ I). cbn. now rewrite (C w c).
  - intros k I. rewrite <- (H0 _ I). apply H3 in I. destruct k; cbn in *; now rewrite (agree_total n a b).
  - destruct (goal i); eauto using agree_total; apply sum_ext; intros [w c] I; cbn; now rewrite (C w c).
Qed.

(** * A linear objective is soft unit clauses and an offset *)

Definition sign (i : instance) : Z := match goal i with Maximise _ => -1 | _ => 1 end.
Definition unit_for (sign : Z) '((k, x) : term) : weighted :=
  if 0 <=? sign * k then (soft (sign * k), [negation x]) else (soft (- (sign * k)), [x]).
Definition offset (i : instance) : Z := sum (fun t => Z.min 0 (sign i * fst t)) (linear_terms i).

Definition value_of_cost (i : instance) (cost : Z) : Z := sign i * (cost + offset i).
Definition cost_of_value (i : instance) (v : Z) : Z := sign i * v - offset i.

Lemma units_cost a s terms :
  sum (if_falsified a) (map (unit_for s) terms) = s * total a terms - sum (fun t => Z.min 0 (s * fst t)) terms.
Proof.
  induction terms as [|[k x] terms IH]; cbn [map]; sums; [lia|]. rewrite IH. cbn [unit_for fst].
  destruct (0 <=? s * k) eqn:?; cbn; rewrite ?holds_negation; destruct (holds a x); cbn; lia.
Qed.

(** * MinSAT: each soft clause is negated, through a new variable if it has several literals *)

Record inversion := { inverted : list weighted; definitions : list clause; last : int }.  (* Both backwards. *)

Definition invert (so_far : inversion) '((w, c) : weighted) : option inversion :=
  let keep wc := Some (Build_inversion (wc :: inverted so_far) (definitions so_far) (last so_far)) in
  match w, set_of c with
  | hard, _ => keep (w, c)
  | soft _, [] => keep (soft 0, [])
  | soft _, [x] => keep (w, [negation x])
  | soft _, set =>
      require (last so_far <? max_variable)%uint63 in
      let v := (last so_far + 1)%uint63 in
      Some {| inverted := (w, [negation (literal_of v)]) :: inverted so_far;
              definitions := rev_append (defining_clauses (literal_of v) set) (definitions so_far); last := v |}
  end.

Definition stands_for (a : assignment) (s : inversion) (cost : Z) : Prop :=
  Forall (fun c => obeys a c = true) (inverted s) /\ Forall (fun c => satisfies a c = true) (definitions s) /\
  sum (if_falsified a) (inverted s) = cost.

Definition inversion_sound (n : int) (a : assignment) (s : inversion) (cost : Z) : Prop :=
  φ n <= φ (last s) /\ exists b, agree n a b /\ forall b', agree (last s) b b' -> stands_for b' s cost.

Lemma invert_sound n a s cost w c s' : invert s (w, c) = Some s' -> within n c = true ->
  obeys a (w, c) = true ->
  inversion_sound n a s cost -> inversion_sound n a s' (cost + if_satisfied a (w, c)).
Proof.
  intros E W O (grown & b & A & H).
  assert (C : forall b', agree (last s) b b' -> satisfies b' (set_of c) = satisfies a c)
    by (intros; rewrite satisfies_set_of; eauto using agree_satisfies, agree_trans).
  unfold invert, max_variable in E. destruct w; [|destruct (set_of c) as [|x [|y rest]]]; accepted.
  1-3: split; [assumption|]; exists b; split; [assumption|]; intros b' B; destruct (H b' B) as (? & ? & <-);
       specialize (C b' B); rewrite ?satisfies_set_of in C; repeat split; cbn [inverted]; sums;
       try constructor; try assumption; cbn [obeys if_satisfied if_falsified] in *; rewrite <- ?C in *;
         try (reflexivity || assumption); cbn; rewrite ?holds_negation; try destruct (holds b' x); cbn; lia.
  assert (next : φ (last s + 1) = φ (last s) + 1) by lia. split; [cbn [last]; lia|].
  pose proof (agree_extend (last s) b (fun _ => satisfies a c)) as extended.
  eexists. split; [exact (agree_trans _ _ _ _ _ A extended grown)|]. cbn [last]. intros b' B.
  assert (old : agree (last s) b b') by (eapply agree_trans; eauto; lia).
  assert (Y : holds b' (literal_of (last s + 1)) = satisfies a c).
  { rewrite holds_literal_of, B by lia. unfold extend. now replace (_ <=? _)%uint63 with false by lia. }
  destruct (H b' old) as (? & ? & <-). repeat split; cbn [inverted definitions].
  - now constructor.
  - rewrite rev_append_rev. apply Forall_app. split; [apply Forall_rev, defining_clauses_hold|assumption].
    now rewrite C.
  - sums. cbn. rewrite holds_negation, Y. destruct (satisfies a c); cbn; lia.
Qed.

Lemma invert_all_sound n a cs : forall s cost s', fold_checked invert cs s = Some s' ->
  clauses_within n cs = true -> forallb (obeys a) cs = true ->
  inversion_sound n a s cost -> inversion_sound n a s' (cost + sum (if_satisfied a) cs).
Proof.
  induction cs as [|[w c] cs IH]; cbn [fold_checked clauses_within forallb]; intros; accepted; sums.
  - now rewrite Z.add_0_r.
  - rewrite Z.add_assoc. eauto using invert_sound.
Qed.

(** * The instance as MaxSAT: its clauses in the order of their ids, and its last variable *)

Definition as_maxsat (i : instance) (n : int) : option (list weighted * int) :=
  match goal i with
  | MaxSAT => Some (clauses i, n)
  | MinSAT =>
      let? s := fold_checked invert (clauses i) (Build_inversion [] [] n) in
      Some (rev_append (inverted s) (map (pair hard) (rev' (definitions s))), last s)
  | Minimise terms | Maximise terms => Some (map (unit_for (sign i)) terms, n)
  end.

Lemma sum_rev {A} (f : A -> Z) l : sum f (rev l) = sum f l.
Proof. induction l; cbn [rev]; rewrite ?sum_app; sums; lia. Qed.

Lemma as_maxsat_sound i n cs m a : as_maxsat i n = Some (cs, m) -> instance_within n i = true ->
  is_model i a = true ->
  exists b, forall b', agree m b b' ->
    agree n a b' /\ Forall (fun c => obeys b' c = true) cs /\
      sum (if_falsified b') cs = cost_of_value i (value i a).
Proof.
  intros E W M. pose proof (fun b A => agree_instance n a b i A W M) as same.
  unfold as_maxsat, cost_of_value, offset, linear_terms, value, sign, is_model, instance_within in *.
  destruct (goal i); accepted; injection E as <- <-; sums.
  2: {
    apply (invert_all_sound n a _ _ 0) in Heqo as (grown & b & A & S); try assumption.
    - exists b. intros b' B. destruct (S b' B) as (O & D & C). split; [eauto using agree_trans|].
      unfold rev'. rewrite <- rev_alt, rev_append_rev, Forall_app, Forall_map, sum_app, sum_map, !sum_rev.
      repeat split; auto using Forall_rev. enough (sum (fun _ => 0) (definitions i0) = 0) by (cbn; lia).
      clear. induction (definitions i0); sums; lia.
    - split; [reflexivity|]. exists a. split; [apply agree_refl|]. repeat constructor. }
  all: exists a; intros b A; destruct (same b A) as [[O _]%andb_prop <-]; repeat split; auto using units_cost.
  1: now apply Forall_forall, forallb_forall.
  1: lia.
  all: apply Forall_map, Forall_forall; intros [k x] _; cbn [unit_for]; now destruct (0 <=? _).
Qed.

(** * The first state *)

Definition weight_in (c : weighted) : Z := match fst c with hard => 0 | soft w => w end.

Definition add_constraint (db : database) (k : constraint) : database :=
  match k with
  | AtLeast terms degree => store db (spread 1 terms) degree 1
  | AtMost terms degree => store db (spread (-1) terms) (- degree) 1
  | Exactly terms degree => store (store db (spread 1 terms) degree 1) (spread (-1) terms) (- degree) 1
  end.

Definition first_state (i : instance) (n : int) (classic : bool) : option state :=
  require instance_within n i in
  let? (cs, last) := as_maxsat i n in
  require forallb (fun c => 0 <=? weight_in c) cs && (sum weight_in cs <? infinity) in
  let count := (length_of cs + 2 * length_of (constraints i))%uint63 in
  let db := empty_database last count (if classic then pool_size else 1%uint63) in
  let db := fold_left (fun db '(w, c) => (if classic then deposit else add_set) db w (set_of c)) cs db in
  Some (Build_state (fold_left add_constraint (constraints i) db) [] (make 1024) last infinity).

Lemma add_clauses_sound a add cs : adds_soundly a add -> Forall (fun c => obeys a c = true) cs ->
  forallb (fun c => 0 <=? weight_in c) cs = true -> forall db cost, sound a db cost ->
  sound a (fold_left (fun db '(w, c) => add db w (set_of c)) cs db) (cost + sum (if_falsified a) cs).
Proof.
  intros adds%as_set_sound. induction 1 as [|[w c] cs O _ IH]; cbn [forallb fold_left]; intros; accepted; sums.
  - now rewrite Z.add_0_r.
  - eapply weaken; [apply IH, adds; eauto|]; destruct w; cbn in *; unfold miss; destruct (satisfies a c); lia.
Qed.

Lemma add_constraints_sound a ks cost : forallb (meets a) ks = true -> forall db, sound a db cost ->
  sound a (fold_left add_constraint ks db) cost.
Proof.
  induction ks as [|k ks IH]; cbn [forallb fold_left]; intros; accepted; [assumption|]. apply IH; [assumption|].
  destruct k; cbn [add_constraint meets] in *; repeat apply store_sound; try assumption; rewrite ?spread_total;
    lia.
Qed.

Theorem first_state_sound i n classic st a : first_state i n classic = Some st -> is_model i a = true ->
  cost_of_value i (value i a) < infinity /\ invariant (cost_of_value i (value i a)) st.
Proof.
  unfold first_state. intros E M. accepted. destruct (as_maxsat_sound _ _ _ _ a Heqo Heqb M) as [b B]. split.
  - destruct (B b (agree_refl _ _)) as (_ & _ & <-). apply Z.le_lt_trans with (sum weight_in l); [|lia].
    apply sum_le. intros [[|w] c] I; cbn; [reflexivity|]. rewrite forallb_forall in H. apply H in I.
    cbn in I. destruct (satisfies b c); lia.
  - intros _. exists b. intros b' (A & O & <-)%B. split; [now apply all_make|]. split; [intros _|exact I].
    destruct (agree_instance n a b' i A Heqb M) as [[_ K]%andb_prop _].
    apply add_constraints_sound; [assumption|].
    apply add_clauses_sound with (cost := 0); auto using empty_sound.
    destruct classic; [apply deposit_sound|apply add_set_sound].
Qed.
