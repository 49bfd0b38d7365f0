(** The rules that walk hints: [lemma], [unit], [core] and [imply]. *)

From Mscert Require Import Prelude Clauses Facts Database Hints.

Definition hard_or_heavy (db : database) (upper : Z) (id : int) : bool :=
  match lookup db id with Dead => false | Soft _ w => upper <=? lower db + w | _ => true end.

Definition lemma (db : database) (upper : Z) (c : clause) (hints : list hint) : option database :=
  require forallb (hard_or_heavy db upper) (ids_in hints) && follows db c hints in Some (add db hard c).

Definition unit (db : database) (upper : Z) (ids : list int) : option database :=
  require forallb (hard_or_heavy db upper) ids in
  match walk_ids db (known db) ids with
  | Open f => Some (with_known db f)
  | Conflict f => Some (refuted (with_known db f))
  | Stuck => None
  end.

(** The dead ones stay, so that paying fails on them. *)
Definition must_pay (db : database) (id : int) : bool :=
  match lookup db id with Dead | Soft _ _ => true | _ => false end.

Definition pay_for (db : database) (w : Z) (c : clause) (hints : list hint) : option database :=
  require (0 <? w) && follows db c hints in pay_all w db (set_of (filter (must_pay db) (ids_in hints))).

Definition core (db : database) (w : Z) (hints : list hint) : option database :=
  let? db := pay_for db w [] hints in Some (raise db w).

Definition imply (db : database) (w : Z) (c : clause) (hints : list hint) : option database :=
  let? db := pay_for db w c hints in Some (add db (soft w) c).

Lemma heavy_unbroken a db cost upper ids : forallb (hard_or_heavy db upper) ids = true ->
  cost < upper -> sound a db cost -> unbroken a db ids.
Proof.
  intros H below S. apply Forall_forall. intros id I. rewrite forallb_forall in H. apply H in I.
  assert (N : NoDup [id]) by (repeat constructor; easy). apply (loads_bounded _ _ _ S) in N. sums.
  unfold hard_or_heavy in I. fold (lookup db id) in N. destruct (lookup db id); try reflexivity.
  cbn in *. unfold miss in *. destruct (satisfies a c); lia.
Qed.

Theorem lemma_sound upper db c hints : keeps_sound upper db (lemma db upper c hints).
Proof.
  unfold lemma. intros db' a cost E ? S. accepted. eauto using add_hard_sound, follows_sound, heavy_unbroken.
Qed.

Theorem unit_sound upper db ids : keeps_sound upper db (unit db upper ids).
Proof.
  unfold unit. intros db' a cost E below S. destruct (forallb _ _) eqn:H; [|discriminate].
  pose proof (walk_ids_sound a db cost S ids (heavy_unbroken _ _ _ _ _ H below S) _ (known_hold _ _ _ S)).
  accepted; [contradiction|now apply with_known_sound].
Qed.

(** Where the conclusion is false some hint is false too, and it paid. *)
Lemma pay_for_sound a db cost w c hints db' : pay_for db w c hints = Some db' -> sound a db cost ->
  0 <= w /\ sound a db' (cost - w * miss a c).
Proof.
  unfold pay_for. intros E S. accepted. split; [lia|]. eapply weaken; [eapply pay_all_sound; eassumption|].
  set (cause := fun id => broken a (lookup db id)). set (payers := set_of _).
  assert (positive : forall id, 0 <= cause id) by (intros; apply broken_range).
  enough (miss a c <= sum cause payers) by nia. pose proof (sum_nonneg cause payers positive).
  unfold miss. destruct (Z.eq_dec (sum cause payers) 0) as [none|]; [|destruct (satisfies a c); lia].
  erewrite follows_sound; eauto. apply Forall_forall. intros id I. destruct (must_pay db id) eqn:M.
  - apply Z.le_antisymm; [|apply positive]. rewrite <- none.
    now apply (sum_member cause), in_set_of, filter_In.
  - unfold must_pay in M. now destruct (lookup db id).
Qed.

Theorem core_sound upper db w hints : keeps_sound upper db (core db w hints).
Proof.
  unfold core. intros db' a cost E _ S. accepted. eapply pay_for_sound in S as []; [|eassumption].
  eapply weaken; [apply raise_sound; eassumption|cbn; lia].
Qed.

Theorem imply_sound upper db w c hints : keeps_sound upper db (imply db w c hints).
Proof.
  unfold imply. intros db' a cost E _ S. accepted. eapply pay_for_sound in S as []; [|eassumption].
  eapply weaken; [apply add_soft_sound; eassumption|lia].
Qed.
