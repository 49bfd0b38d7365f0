(** Literals and clauses. *)

From Mscert Require Import Prelude.

Definition negation (x : literal) : literal := (x lxor 1)%uint63.
Definition literal_of (v : int) : literal := (v + v + 1)%uint63.

Lemma negation_spec x : variable (negation x) = variable x /\ is_even (negation x) = negb (is_even x).
Proof.
  unfold negation, variable. split.
  - apply bit_ext. intros n. rewrite !bit_lsr, lxor_spec, bit_1.
    destruct (n <=? 1 + n)%uint63 eqn:?; [|reflexivity].
    replace (1 + n =? 0)%uint63 with false by lia. apply xorb_false_r.
  - rewrite !is_even_bit, lxor_spec. now destruct (bit x 0).
Qed.

Lemma holds_negation a x : holds a (negation x) = negb (holds a x).
Proof. unfold holds. destruct (negation_spec x) as [-> ->]. now destruct (is_even x), (a (variable x)). Qed.

Definition max_variable : int := 1073741824.

Lemma literal_of_spec v : φ v < 2 ^ 62 -> variable (literal_of v) = v /\ is_even (literal_of v) = false.
Proof.
  unfold variable, literal_of. intros. assert (odd : φ (v + v + 1) = 2 * φ v + 1) by lia. split.
  - apply to_Z_inj. rewrite lsr_spec, odd. change (2 ^ φ 1) with 2. lia.
  - pose proof (is_even_spec (v + v + 1)) as even. rewrite odd in even. destruct (is_even _); [lia|reflexivity].
Qed.

Lemma holds_literal_of a v : φ v < 2 ^ 62 -> holds a (literal_of v) = a v.
Proof. unfold holds. now intros [-> ->]%literal_of_spec. Qed.

#[global] Arguments negation : simpl never.
#[global] Arguments literal_of : simpl never.

(** 1 if the clause is falsified, else 0. *)
Definition miss (a : assignment) (c : clause) : Z := if satisfies a c then 0 else 1.

Lemma miss_range a c : 0 <= miss a c <= 1.
Proof. unfold miss. destruct (satisfies a c); lia. Qed.

Lemma satisfies_cons a x c : satisfies a (x :: c) = holds a x || satisfies a c.
Proof. reflexivity. Qed.

Lemma satisfies_app a c d : satisfies a (c ++ d) = satisfies a c || satisfies a d.
Proof. apply existsb_app. Qed.

Lemma satisfies_incl a c d : incl c d -> satisfies a c = true -> satisfies a d = true.
Proof. unfold satisfies. rewrite !existsb_exists. firstorder. Qed.

(** * Sets of integers, as ascending lists: a merge sort that drops repeats *)

Fixpoint merge (l : list int) : list int -> list int :=
  match l with
  | [] => fun r => r
  | x :: l' => fix into r :=
      match r with
      | [] => l
      | y :: r' =>
          if (x <? y)%uint63 then x :: merge l' r else if (x =? y)%uint63 then into r' else y :: into r'
      end
  end.

(** The k-th run holds up to 2^k members, or none. *)
Fixpoint carry (run : list int) (runs : list (list int)) : list (list int) :=
  match runs with
  | [] => [run]
  | [] :: rest => run :: rest
  | other :: rest => [] :: carry (merge other run) rest
  end.

Fixpoint ascending_from (x : int) (l : list int) : bool :=
  match l with [] => true | y :: rest => (x <? y)%uint63 && ascending_from y rest end.
Definition ascending (l : list int) : bool := match l with [] => true | x :: rest => ascending_from x rest end.

Definition set_of (l : list int) : list int :=
  if ascending l then l else fold_left merge (fold_left (fun runs x => carry [x] runs) l []) [].

Lemma in_merge z l : forall r, In z (merge l r) <-> In z l \/ In z r.
Proof.
  induction l as [|x l IHl]; [cbn; tauto|]. induction r as [|y r IHr]; [cbn; tauto|].
  cbn [merge] in *. destruct (x <? y)%uint63; [|destruct (eqbP x y) as [->%to_Z_inj|]];
    cbn [In] in *; rewrite ?IHl, ?IHr; cbn [In]; tauto.
Qed.

Lemma in_carry z runs : forall run, In z (concat (carry run runs)) <-> In z run \/ In z (concat runs).
Proof.
  induction runs as [|[|x other] runs IH]; intros; cbn [carry concat];
    rewrite ?in_app_iff, ?IH, ?in_merge; cbn [In]; tauto.
Qed.

Lemma in_set_of z l : In z (set_of l) <-> In z l.
Proof.
  unfold set_of. destruct (ascending l); [tauto|].
  assert (merged : forall runs acc, In z (fold_left merge runs acc) <-> In z acc \/ In z (concat runs)).
  { induction runs; intros; cbn; rewrite ?IHruns, ?in_merge, ?in_app_iff; tauto. }
  assert (carried : forall runs,
    In z (concat (fold_left (fun runs x => carry [x] runs) l runs)) <-> In z l \/ In z (concat runs)).
  { induction l; intros; cbn [fold_left]; rewrite ?IHl, ?in_carry; cbn; tauto. }
  rewrite merged, carried. cbn. tauto.
Qed.

Lemma satisfies_set_of a c : satisfies a (set_of c) = satisfies a c.
Proof. apply eq_true_iff_eq. split; apply satisfies_incl; intros x; apply in_set_of. Qed.

Lemma ascending_distinct l : ascending l = true -> NoDup l.
Proof.
  assert (above : forall l x y, ascending_from x l = true -> In y l -> φ x < φ y).
  { clear. induction l as [|z l IH]; cbn [ascending_from]; intros x y H I; [easy|].
    apply andb_prop in H as [? H]. destruct I as [<-|I%(IH z y H)]; lia. }
  induction l as [|x l IH]; intros H; constructor.
  - intros I. apply (above l x x) in I; [lia|assumption].
  - apply IH. destruct l; cbn in *; now accepted.
Qed.

#[global] Arguments set_of : simpl never.

(** These three expect sets. *)

Fixpoint is_tautology (c : clause) : bool :=
  match c with x :: (y :: _) as rest => (negation x =? y)%uint63 || is_tautology rest | _ => false end.

Fixpoint is_subset (c d : clause) : bool :=
  match c, d with
  | [], _ => true
  | _, [] => false
  | x :: c', y :: d' => is_subset (if (x =? y)%uint63 then c' else c) d'
  end.

Lemma is_subset_incl d : forall c, is_subset c d = true -> incl c d.
Proof.
  induction d as [|y d IH]; intros [|x c] H; try easy. apply IH in H.
  destruct (eqbP x y) as [->%to_Z_inj|]; auto with datatypes.
Qed.

Fixpoint same (c d : list int) : bool :=
  match c, d with
  | [], [] => true
  | x :: c, y :: d => (x =? y)%uint63 && same c d
  | _, _ => false
  end.

Lemma same_eq c : forall d, same c d = true -> c = d.
Proof. induction c; intros [|y d] H; cbn in H; try easy. accepted. f_equal; [lia|auto]. Qed.

Definition contains (c : clause) (x : literal) : bool := existsb (fun y => (y =? x)%uint63) c.

(** * Assignments that differ only on later variables *)

Definition agree (n : int) (a b : assignment) : Prop := forall v, φ v <= φ n -> b v = a v.
Definition within (n : int) (c : clause) : bool := forallb (fun x => (variable x <=? n)%uint63) c.

Lemma agree_refl n a : agree n a a.
Proof. now intros v. Qed.

Lemma agree_trans n m a b c : agree n a b -> agree m b c -> φ n <= φ m -> agree n a c.
Proof. intros ab bc ? v ?. rewrite bc, ab by lia. reflexivity. Qed.

Lemma agree_holds n a b x : agree n a b -> φ (variable x) <= φ n -> holds b x = holds a x.
Proof. intros H ?. unfold holds. now rewrite H. Qed.

Lemma agree_satisfies n a b c : agree n a b -> within n c = true -> satisfies b c = satisfies a c.
Proof.
  intros H. induction c; cbn; intros; accepted; [reflexivity|].
  f_equal; [apply (agree_holds n); [assumption|lia]|auto].
Qed.

(** [a] up to variable [n], and [later] after it. *)
Definition extend (n : int) (a later : assignment) : assignment :=
  fun v => if (v <=? n)%uint63 then a v else later v.

Lemma agree_extend n a later : agree n a (extend n a later).
Proof. intros v ?. unfold extend. now replace (v <=? n)%uint63 with true by lia. Qed.
