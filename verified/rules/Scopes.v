(** [assume], [end] and [delete]. *)

From Mscert Require Import Prelude Table Clauses Facts Database State.

Definition assume (st : state) (xs : list literal) : state :=
  let db := current st in
  let (f, clash) := make_all_true (known db) xs false in
  let inner := with_known db f in
  with_scopes st (if clash then refuted inner else inner)
    ({| assumptions := xs; outer := db; age := 0 |} :: scopes st).

Definition end_scope (st : state) : option state :=
  match scopes st with
  | s :: rest =>
      require upper st <=? lower (current st) in
      Some (with_scopes st (add (outer s) hard (map negation (assumptions s))) rest)
  | [] => None
  end.

Definition first_own_id (st : state) : int :=
  match scopes st with s :: _ => next_id (outer s) | [] => 0%uint63 end.

Definition delete (db : database) (first : int) (ids : list int) : option database :=
  fold_checked
    (fun db id => require (first <=? id)%uint63 && negb (is_dead (lookup db id)) in Some (remove db id)) ids db.

(** The database outside all scopes. *)
Definition outermost (st : state) : database := fold_left (fun _ s => outer s) (scopes st) (current st).

(** A scope's outer database remembers every write since, and so every deleted clause. Once a scope has lasted
    for long enough to pay for a copy, it goes on in arrays of its own. *)
Definition detached (db : database) : database :=
  Build_database (detach (entries db)) (next_id db) (detach (known db)) (detach (pairs db)) (lower db)
    (pool db).

Definition grow_older (st : state) : state :=
  match scopes st with
  | [] => st
  | s :: rest =>
      let db := current st in
      let due := (age s =? size (entries db) >> 2 + 16384)%uint63 in
      with_scopes st (if due then detached db else db)
        (Build_scope (assumptions s) (outer s) (age s + 1) :: rest)
  end.

Lemma nested_current a cost db open : nested a cost db open -> assumed a open = true -> sound a db cost.
Proof. destruct open; now intros []. Qed.

Theorem assume_sound st xs : keeps_invariant st (Some (assume st xs)).
Proof.
  unfold assume. intros st' cost E. accepted. destruct (make_all_true _ _ _) as [f clash] eqn:M.
  apply with_scopes_sound. intros a _ [_ N]. split; [|assumption].
  intros [T S%(nested_current _ _ _ _ N)]%andb_prop.
  destruct (make_all_true_sound a xs _ (known_hold _ _ _ S) T) as (f' & E & H).
  rewrite M in E. injection E as -> ->. now apply with_known_sound.
Qed.

Theorem end_scope_sound st : keeps_invariant st (end_scope st).
Proof.
  unfold end_scope. intros st' cost E. accepted. apply with_scopes_sound. intros a below [_ N].
  rewrite Heql in N. destruct N as [inner N].
  enough (assumed a l = true -> sound a (add (outer s) hard (map negation (assumptions s))) cost)
    by (destruct l, N; now split).
  intros A. apply add_hard_sound; [now apply (nested_current _ _ _ _ N)|]. rewrite satisfies_negations.
  destruct (forallb (holds a) _) eqn:T; [|reflexivity].
  apply lower_sound in inner; [lia|]. now apply andb_true_intro.
Qed.

Theorem delete_sound upper db first ids : keeps_sound upper db (delete db first ids).
Proof.
  intros db' a cost E _. revert E. apply (fold_checked_keeps (fun db => sound a db cost)).
  intros. accepted. now apply remove_sound.
Qed.

Lemma detached_sound a db cost : sound a db cost -> sound a (detached db) cost.
Proof.
  intros S. apply (fewer_sound a db cost (detach (entries db))) in S as [K P V B]; [|left; apply get_detach].
  split; try assumption; intros x; cbn [detached known pairs]; unfold is_false; rewrite get_detach;
    [apply K|apply P].
Qed.

Theorem grow_older_sound cost st : invariant cost st -> invariant cost (grow_older st).
Proof.
  unfold grow_older. destruct (scopes st) eqn:E; [easy|]. apply with_scopes_sound. intros a _ [_ N].
  rewrite E in N. destruct N. split; [|assumption]. destruct (_ =? _)%uint63; auto using detached_sound.
Qed.

(** What the invariant is for. *)
Theorem bounds_sound cost st : invariant cost st -> Z.min (lower (outermost st)) (upper st) <= cost.
Proof.
  intros I. destruct (Z.lt_ge_cases cost (upper st)) as [[a F]%I|]; [|lia].
  destruct (F a (agree_refl _ _)) as [_ N]. apply Z.min_le_iff, or_introl, (lower_sound a).
  unfold outermost. revert N. generalize (current st). clear.
  induction (scopes st); intros db []; cbn [fold_left]; auto.
Qed.
