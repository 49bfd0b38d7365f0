(** What a scope restores: clauses and inequalities by id, the facts, and LB.

    [sound a db cost] is the format's invariant for one assignment. Each operation comes with what it does to
    [cost], so that the proof of a rule is arithmetic: it must gain no more than it paid. *)

From Mscert Require Import Prelude Table Clauses Facts Binaries.

Definition max_sum : Z := 2 ^ 64 - 2.
(** No sum of two weights comes near it. Loading checks that no assignment costs as much. *)
Definition infinity : Z := 2 ^ 128.
Definition plus (held w : Z) : Z := if max_sum <? held then held else Z.min (held + w) max_sum.

Lemma plus_range held w : 0 <= w -> held <= plus held w <= held + w.
Proof. unfold plus. destruct (max_sum <? held) eqn:?; lia. Qed.

Inductive entry :=
| Dead
| Hard (c : clause)
| Soft (c : clause) (w : Z)
| Inequality (terms : list term) (degree : Z).

Record database := {
  entries : table Dead;
  next_id : int;
  known : facts;
  pairs : binaries;
  lower : Z;
  pool : table (@nil int)  (* The classic dialect's ids, by a hash of the clause. Nothing rests on it. *) }.

Definition lookup (db : database) (id : int) : entry := get (entries db) id.

Definition with_entries db entries next_id :=
  Build_database entries next_id (known db) (pairs db) (lower db) (pool db).
Definition with_known db known :=
  Build_database (entries db) (next_id db) known (pairs db) (lower db) (pool db).
Definition with_pairs db pairs :=
  Build_database (entries db) (next_id db) (known db) pairs (lower db) (pool db).
Definition with_lower db lower :=
  Build_database (entries db) (next_id db) (known db) (pairs db) lower (pool db).
Definition with_pool db pool := Build_database (entries db) (next_id db) (known db) (pairs db) (lower db) pool.

(** The sizes only tune the tables. *)
Definition empty_database (variables clauses pool_size : int) : database :=
  let entries := make (clauses + 16384)%uint63 in
  {| entries := reserve entries (size entries); next_id := 1; lower := 0;
     known := make (4 * variables + 65536)%uint63;
     pairs := make (mask_for (2 * clauses + 32768) + 1)%uint63;
     pool := make pool_size |}.

Definition is_dead (e : entry) : bool := match e with Dead => true | _ => false end.
Definition is_soft (e : entry) : bool := match e with Soft _ _ => true | _ => false end.

Definition put (db : database) (id : int) (e : entry) : database :=
  with_entries db (set (entries db) id e) (next_id db).

(** Frees the page of [id] if all its ids are used and dead. *)
Definition tidy (db : database) (id : int) : database :=
  if (page_of id <? page_of (next_id db))%uint63
  then with_entries db (release is_dead (entries db) id) (next_id db) else db.

Definition append (db : database) (e : entry) : database :=
  let id := next_id db in tidy (with_entries db (set (entries db) id e) (id + 1)%uint63) id.

Definition remove (db : database) (id : int) : database :=
  let db := match lookup db id with Hard c => with_pairs db (forget_clause (pairs db) c) | _ => db end in
  tidy (put db id Dead) id.

Definition raise (db : database) (w : Z) : database := with_lower db (plus (lower db) w).
Definition refuted (db : database) : database := with_lower db infinity.

(** Adds a clause that is already a set. *)
Definition add_set (db : database) (w : weight) (c : clause) : database :=
  let db := with_known db (fold_left reserve c (known db)) in
  match w, c with
  | hard, [] => refuted (append db (Hard c))
  | hard, _ => append (with_pairs db (note_clause (pairs db) c)) (Hard c)
  | soft w, [] => raise (append db (Soft c 0)) w
  | soft w, _ => append db (Soft c w)
  end.

Definition add (db : database) (w : weight) (c : clause) : database := add_set db w (set_of c).

(** More weight for the soft clause [c] at [id], which has [held]. *)
Definition give (db : database) (id : int) (c : clause) (held w : Z) : database :=
  if is_empty c then raise db w else put db id (Soft c (plus held w)).

(** What is hard pays nothing. *)
Definition pay (w : Z) (db : database) (id : int) : option database :=
  match lookup db id with
  | Dead => None
  | Soft c held => require w <=? held in Some (put db id (Soft c (held - w)))
  | _ => Some db
  end.

Definition pay_all (w : Z) (db : database) (ids : list int) : option database := fold_checked (pay w) ids db.

Section Soundness.
  Variable a : assignment.

  Definition nonnegative (terms : list term) : Prop := Forall (fun t => 0 <= fst t) terms.

  Definition valid (e : entry) : Prop :=
    match e with
    | Dead => True
    | Hard c => satisfies a c = true
    | Soft _ w => 0 <= w
    | Inequality terms degree => nonnegative terms /\ degree <= total a terms
    end.

  Definition broken (e : entry) : Z := match e with Soft c _ => miss a c | _ => 0 end.
  Definition load (e : entry) : Z := match e with Soft c w => w * miss a c | _ => 0 end.
  Definition loads_within (t : table Dead) (room : Z) : Prop :=
    forall ids, NoDup ids -> sum (fun id => load (get t id)) ids <= room.

  Record sound (db : database) (cost : Z) : Prop := {
    known_hold : facts_hold a (known db);
    pairs_sound : binaries_hold a (pairs db);
    entries_valid : all valid (entries db);
    loads_bounded : loads_within (entries db) (cost - lower db) }.

  Lemma broken_range e : 0 <= broken e <= 1.
  Proof. destruct e; cbn; auto using miss_range with zarith. Qed.

  Lemma load_nonneg e : valid e -> 0 <= load e.
  Proof. destruct e; cbn; try lia. pose proof (miss_range a c). nia. Qed.

  Lemma lookup_valid db cost id e : sound db cost -> lookup db id = e -> valid e.
  Proof. intros S <-. apply S. Qed.

  Lemma lower_sound db cost : sound db cost -> lower db <= cost.
  Proof. intros S. pose proof (loads_bounded _ _ S [] (NoDup_nil _)). sums. lia. Qed.

  Lemma weaken db cost cost' : sound db cost -> cost <= cost' -> sound db cost'.
  Proof. intros [? ? ? B] ?. split; auto. intros ids N%B. lia. Qed.

  Lemma empty_sound variables clauses pool_size : sound (empty_database variables clauses pool_size) 0.
  Proof.
    split; cbn [empty_database known pairs entries lower].
    - intros x. unfold is_false. now rewrite get_make.
    - now apply all_make.
    - intros id. now rewrite get_reserve, get_make.
    - intros ids _. induction ids; sums; rewrite ?get_reserve, ?get_make; cbn [load]; lia.
  Qed.

  Lemma loads_within_set t room id e : all valid t -> valid e -> loads_within t room ->
    loads_within (set t id e) (room - load (get t id) + load e).
  Proof.
    intros V E%load_nonneg B ids N. destruct (in_dec Uint63.eqs id ids) as [I|absent].
    - rewrite (sum_change (fun j => load (get t j)) _ ids id N I).
      + rewrite get_set, eqb_refl. specialize (B ids N). lia.
      + intros j ?. rewrite get_set. now replace (id =? j)%uint63 with false by lia.
    - specialize (B (id :: ids) (NoDup_cons _ absent N)). sums.
      rewrite (sum_ext _ (fun j => load (get t j))); [lia|].
      intros j ?. rewrite get_set. now destruct (eqbP id j) as [->%to_Z_inj|].
  Qed.

  Lemma put_sound db cost id e next : sound db cost -> valid e ->
    sound (with_entries db (set (entries db) id e) next) (cost - load (lookup db id) + load e).
  Proof.
    intros [? ? V B] E. split; cbn; auto using all_set.
    intros ids N%(loads_within_set _ _ id e V E B). unfold lookup. lia.
  Qed.

  Lemma overwrite_sound db cost id e next : sound db cost -> valid e ->
    sound (with_entries db (set (entries db) id e) next) (cost + load e).
  Proof.
    intros S E. eapply weaken; [apply put_sound; eassumption|].
    pose proof (load_nonneg _ (lookup_valid db cost id _ S eq_refl)). lia.
  Qed.

  (** Entries may be dropped. *)
  Lemma fewer_sound db cost t : sound db cost -> (forall id, get t id = lookup db id \/ get t id = Dead) ->
    sound (with_entries db t (next_id db)) cost.
  Proof.
    intros [? ? V B] fewer. split; cbn; auto.
    - intros id. destruct (fewer id) as [-> | ->]; [apply V|exact I].
    - intros ids N%B. etransitivity; [apply sum_le|exact N]. intros id _.
      destruct (fewer id) as [-> | ->]; [reflexivity|apply load_nonneg, V].
  Qed.

  Lemma tidy_sound db cost id : sound db cost -> sound (tidy db id) cost.
  Proof.
    intros. unfold tidy. destruct (_ <? _)%uint63; [apply fewer_sound; [|apply get_release]|]; assumption.
  Qed.

  Lemma append_sound db cost e : sound db cost -> valid e -> sound (append db e) (cost + load e).
  Proof. intros. now apply tidy_sound, overwrite_sound. Qed.

  Lemma with_known_sound db cost f : sound db cost -> facts_hold a f -> sound (with_known db f) cost.
  Proof. now intros []. Qed.

  Lemma with_pairs_sound db cost b : sound db cost -> binaries_hold a b -> sound (with_pairs db b) cost.
  Proof. now intros []. Qed.

  Lemma with_pool_sound db cost ids : sound db cost -> sound (with_pool db ids) cost.
  Proof. now intros []. Qed.

  Lemma remove_sound db cost id : sound db cost -> sound (remove db id) cost.
  Proof.
    intros S. apply tidy_sound, (weaken _ (cost + load Dead)); [|cbn; lia].
    apply overwrite_sound; [|exact I]. destruct (lookup db id); try assumption.
    apply with_pairs_sound, forget_clause_sound, S. assumption.
  Qed.

  Lemma raise_sound db cost w : sound db cost -> 0 <= w -> sound (raise db w) (cost + w).
  Proof. intros [? ? ? B] W%(plus_range (lower db)). split; auto. intros ids N%B. cbn. lia. Qed.

  (** When a clause may be added, and what that adds to the cost. *)
  Definition admissible (w : weight) (c : clause) : Prop :=
    match w with hard => satisfies a c = true | soft w => 0 <= w end.
  Definition charge (w : weight) (c : clause) : Z := match w with hard => 0 | soft w => w * miss a c end.

  Definition adds_soundly (add : database -> weight -> clause -> database) : Prop :=
    forall db cost w c, sound db cost -> admissible w c -> sound (add db w c) (cost + charge w c).

  Lemma add_set_sound : adds_soundly add_set.
  Proof.
    intros db cost w c S A. unfold add_set. set (roomy := with_known _ _).
    assert (R : sound roomy cost).
    { apply with_known_sound; [assumption|]. generalize (known db), (known_hold _ _ S). clear.
      induction c; cbn; intros f H; [assumption|]. apply IHc. intros x. unfold is_false. rewrite get_reserve.
      apply H. }
    clearbody roomy. destruct w, c; [discriminate|..].
    - apply (append_sound _ _ (Hard _)); [|assumption]. apply with_pairs_sound, note_clause_sound; auto.
      apply R.
    - eapply weaken; [apply raise_sound; [apply append_sound|]; now eauto|]. cbn. lia.
    - now apply (append_sound _ _ (Soft _ _)).
  Qed.

  Lemma as_set_sound add : adds_soundly add -> adds_soundly (fun db w c => add db w (set_of c)).
  Proof.
    intros H db cost w c S A. specialize (H db cost w (set_of c) S).
    unfold admissible, charge, miss in *. rewrite satisfies_set_of in H. auto.
  Qed.

  Lemma add_sound : adds_soundly add.
  Proof. exact (as_set_sound _ add_set_sound). Qed.

  Lemma add_hard_sound db cost c : sound db cost -> satisfies a c = true -> sound (add db hard c) cost.
  Proof. intros. eapply weaken; [apply add_sound; eassumption|cbn; lia]. Qed.

  Lemma add_soft_sound db cost w c : sound db cost -> 0 <= w -> sound (add db (soft w) c) (cost + w * miss a c).
  Proof. apply (add_sound db cost (soft w)). Qed.

  Lemma give_sound db cost id c held w : sound db cost -> lookup db id = Soft c held -> 0 <= w ->
    sound (give db id c held w) (cost + w * miss a c).
  Proof.
    intros S L W. pose proof (lookup_valid _ _ _ _ S L) as V. pose proof (plus_range held w W).
    destruct c as [|x c]; eapply weaken.
    - apply raise_sound; eassumption.
    - cbn. lia.
    - apply put_sound; [eassumption|cbn in *; lia].
    - rewrite L. cbn [load]. pose proof (miss_range a (x :: c)). nia.
  Qed.

  Lemma pay_sound w db cost id db' : pay w db id = Some db' -> sound db cost ->
    sound db' (cost - w * broken (lookup db id)) /\ forall j, broken (lookup db' j) = broken (lookup db j).
  Proof.
    unfold pay. intros P S. accepted; cbn [broken]; rewrite ?Z.mul_0_r, ?Z.sub_0_r; auto. split.
    - eapply weaken; [apply put_sound; [eassumption|cbn; lia]|]. rewrite Heqe. cbn. lia.
    - intros j. unfold lookup in *. cbn. rewrite get_set.
      destruct (eqbP id j) as [<-%to_Z_inj|]; [now rewrite Heqe|reflexivity].
  Qed.

  Lemma pay_all_sound w ids : forall db cost db', pay_all w db ids = Some db' -> sound db cost ->
    sound db' (cost - w * sum (fun id => broken (lookup db id)) ids).
  Proof.
    unfold pay_all. induction ids as [|id ids IH]; cbn; intros db cost db' P S; accepted; sums.
    - eapply weaken; [eassumption|lia].
    - eapply pay_sound in S as [S unchanged]; [|eassumption].
      eapply weaken; [eapply IH; eassumption|]. rewrite (sum_ext _ _ _ (fun j _ => unchanged j)). lia.
  Qed.
End Soundness.

(** A rule that touches the database alone is sound if it keeps [sound] for every cost below UB. *)
Definition keeps_sound (upper : Z) (db : database) (result : option database) : Prop :=
  forall db' a cost, result = Some db' -> cost < upper -> sound a db cost -> sound a db' cost.
