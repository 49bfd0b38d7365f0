(** The classic dialect: max-resolution and split on a pool, in which equal clauses share one id. *)

From Mscert Require Import Prelude Table Clauses Database MaxResolution.

Definition pool_size : int := 1048576.
Definition pool_slot (c : clause) : int :=
  (fold_left (fun h x => (h + x) * 2870177450012600261) c 0 >> 43)%uint63.

Fixpoint find_among (db : database) (c : clause) (ids : list int) : option (int * weight) :=
  match ids with
  | [] => None
  | id :: rest =>
      match lookup db id with
      | Hard d => if same d c then Some (id, hard) else find_among db c rest
      | Soft d w => if same d c then Some (id, soft w) else find_among db c rest
      | _ => find_among db c rest
      end
  end.

Definition find (db : database) (c : clause) : option (int * weight) :=
  find_among db c (get (pool db) (pool_slot c)).

Definition relist (db : database) (c : clause) (change : list int -> list int) : database :=
  let slot := pool_slot c in with_pool db (set (pool db) slot (change (get (pool db) slot))).

(** Adds a set to the pool. A hard clause absorbs the weight of its soft twins. *)
Definition deposit (db : database) (w : weight) (c : clause) : database :=
  match c, w, find db c with
  | [], soft w, _ => raise db w
  | _, _, None => add_set (relist db c (cons (next_id db))) w c
  | _, _, Some (_, hard) => db
  | _, soft w, Some (id, soft held) => give db id c held w
  | _, hard, Some (id, soft _) => put db id (Hard c)
  end.

Definition withdraw (db : database) (w : Z) (c : clause) : option database :=
  match find db c with
  | Some (_, hard) => Some db
  | Some (id, soft held) =>
      let? db := pay w db id in Some (if held =? w then relist (remove db id) c (without id) else db)
  | None => None
  end.

(** Whether the pool holds a premise's written weight. *)
Definition covers (db : database) (written : weight) (c : clause) : bool :=
  match find db c, written with
  | Some (_, hard), _ => true
  | Some (_, soft held), soft w => w <=? held
  | _, _ => false
  end.

Definition lighter (v w : weight) : weight :=
  match v, w with soft v, soft w => soft (Z.min v w) | hard, w | w, hard => w end.

Definition classic_msres (db : database) (p : literal) (v : weight) (first : clause) (w : weight)
  (second : clause) :=
  let a := set_of first in
  let b := set_of second in
  require covers db v a && covers db w b in
  match lighter v w with
  | hard => Some (add_products deposit hard db [resolvent p first second])
  | soft paid =>
      require 0 <? paid in
      let? cs := products p first second true true in
      let? db := withdraw db paid a in
      let? db := withdraw db paid b in
      Some (add_products deposit (soft paid) db cs)
  end.

Definition classic_split (db : database) (w : weight) (c : clause) (x : literal) : option database :=
  require covers db w (set_of c) in
  match w with
  | hard => Some (add_products deposit hard db (halves x c))
  | soft paid =>
      require 0 <? paid in
      let? db := withdraw db paid (set_of c) in
      Some (add_products deposit w db (halves x c))
  end.

Lemma find_spec db c id w : find db c = Some (id, w) ->
  lookup db id = match w with hard => Hard c | soft w => Soft c w end.
Proof.
  unfold find. induction (get _ _); cbn [find_among]; intros E; accepted; auto;
    injection E as <- <-; now apply same_eq in Heqb as <-.
Qed.

Lemma deposit_sound a : adds_soundly a deposit.
Proof.
  intros db cost w c S A. pose proof (find_spec db c) as F.
  assert (0 <= charge a w c) by (pose proof (miss_range a c); destruct w; cbn in *; nia).
  assert (unchanged : sound a db (cost + charge a w c)) by (eapply weaken; [eassumption|lia]).
  assert (fresh : sound a (add_set (relist db c (cons (next_id db))) w c) (cost + charge a w c))
    by now apply add_set_sound; [apply with_pool_sound|].
  unfold deposit. destruct c, w, (find db _) as [[id [|held]]|]; try assumption;
    try (eapply weaken; [exact (raise_sound a db cost _ S A)|cbn; lia]).
  - discriminate.
  - now apply (overwrite_sound a db cost id (Hard _)).
  - apply give_sound; auto. apply (F _ _ eq_refl).
Qed.

Lemma withdraw_sound a db w c db' cost : withdraw db w (set_of c) = Some db' -> sound a db cost ->
  sound a db' (cost - w * miss a c).
Proof.
  unfold withdraw, miss. rewrite <- (satisfies_set_of a c). intros E S. accepted; apply find_spec in Heqo.
  - rewrite (lookup_valid _ _ _ _ _ S Heqo). eapply weaken; [eassumption|lia].
  - eapply pay_sound in S as [S _]; [|eassumption]. rewrite Heqo in S.
    destruct (_ =? _); [apply with_pool_sound, remove_sound|]; assumption.
Qed.

Lemma covers_hard a db cost c : covers db hard (set_of c) = true -> sound a db cost -> satisfies a c = true.
Proof.
  unfold covers. rewrite <- (satisfies_set_of a c). destruct (find _ _) as [[id []]|] eqn:F; try easy.
  intros _ S. apply find_spec in F. exact (lookup_valid _ _ _ _ _ S F).
Qed.

Lemma deposit_hard_sound a db cost cs : sound a db cost -> Forall (fun c => satisfies a c = true) cs ->
  sound a (add_products deposit hard db cs) cost.
Proof. intros. eapply weaken; [apply add_products_sound; eauto using deposit_sound|cbn; lia]. Qed.

Theorem classic_msres_sound upper db p v first w second :
  keeps_sound upper db (classic_msres db p v first w second).
Proof.
  unfold classic_msres. intros db' a cost E _ S. accepted.
  - destruct v, w; try discriminate. eauto 8 using deposit_hard_sound, resolvent_sound, covers_hard.
  - apply (products_sum a) in Heqo. eapply weaken.
    + apply add_soft_products_sound; [apply deposit_sound|lia|]. eauto using withdraw_sound.
    + nia.
Qed.

Theorem classic_split_sound upper db w c x : keeps_sound upper db (classic_split db w c x).
Proof.
  unfold classic_split. intros db' a cost E _ S. accepted.
  - apply deposit_hard_sound; [assumption|].
    repeat constructor; erewrite satisfies_cons, covers_hard by eassumption; apply orb_true_r.
  - eapply weaken.
    + apply add_soft_products_sound; [apply deposit_sound|lia|]. eauto using withdraw_sound.
    + rewrite halves_sum. lia.
Qed.
