(** [counter], [count] and [move]. *)

From Mscert Require Import Prelude Table Clauses Database State.

Inductive side := Literal (x : literal) | Counter (first : int).

Definition side_of (st : state) (s : side) : option counter :=
  match s with Literal x => Some (Leaf x) | Counter first => get (counters st) first end.

Definition outputs_within (n : int) (c : counter) : bool :=
  match c with
  | Leaf x => variable x <=? n
  | Node first size _ _ => (first <=? n) && (first + size - 1 <=? n)
  end%uint63.

Definition new_counter (st : state) (left right : side) : option state :=
  let n := variables st in
  let? l := side_of st left in
  let? r := side_of st right in
  let size := (size_of l + size_of r)%uint63 in
  require is_empty (scopes st) && outputs_within n l && outputs_within n r in
  require (larger n (larger (size_of l) (size_of r)) <=? max_variable)%uint63
          && (n + size <=? max_variable)%uint63 in
  let table := set (counters st) (n + 1)%uint63 (Some (Node (n + 1) size l r)) in
  Some (Build_state (current st) [] table (n + size)%uint63 (upper st)).

Definition unless_at_least (c : counter) (k : int) : clause :=
  if (k =? 0)%uint63 then [] else [negation (output c k)].

Definition count (st : state) (first i j : int) : option state :=
  match get (counters st) first with
  | Some (Node _ _ l r as c) =>
      require ((i <=? size_of l) && (j <=? size_of r) && (0 <? i + j))%uint63 in
      Some (with_current st (add (current st) hard
        (unless_at_least l i ++ unless_at_least r j ++ [output c (i + j)])))
  | _ => None
  end.

(** Takes the unit clause of each leaf off the ids, and returns those that are left. *)
Fixpoint take_leaves (db : database) (c : counter) (ids : list int) : option (list int) :=
  match c with
  | Node _ _ l r => let? ids := take_leaves db l ids in take_leaves db r ids
  | Leaf x =>
      match ids with
      | id :: rest =>
          match lookup db id with Soft [y] _ => require (y =? negation x)%uint63 in Some rest | _ => None end
      | [] => None
      end
  end.

(** Adds the outputs after the [k]-th, one for each id. *)
Fixpoint add_outputs (db : database) (w : Z) (c : counter) (k : int) (ids : list int) : option database :=
  match ids with
  | [] => Some db
  | _ :: rest =>
      require (k <? size_of c)%uint63 in
      add_outputs (add db (soft w) [negation (output c (k + 1))]) w c (k + 1) rest
  end.

Definition move (st : state) (w : Z) (first : int) (ids : list int) : option state :=
  let? c := get (counters st) first in
  let? extra := take_leaves (current st) c ids in
  require (0 <? w) && is_empty extra in
  let? db := pay_all w (current st) ids in
  on_database st (add_outputs db w c 0 ids).

Lemma defined_counts a table first c : all (defined a) table -> get (blank := None) table first = Some c ->
  counts a c.
Proof. intros C G. specialize (C first). rewrite G in C. destruct c; [contradiction|apply C]. Qed.

Lemma side_counts a st s c : all (defined a) (counters st) -> side_of st s = Some c -> counts a c.
Proof.
  destruct s; cbn; intros C E; [accepted|eauto using defined_counts].
  unfold counts. cbn [true_leaves size_of output]. destruct (holds a x); repeat split; lia.
Qed.

(** The outputs tell how many leaves are true, so assignments that agree on them agree on that. *)
Lemma true_leaves_agree n a b c : φ n <= 2 ^ 30 -> agree n a b -> outputs_within n c = true ->
  counts a c -> counts b c -> true_leaves b c = true_leaves a c.
Proof.
  intros small A W (Ra & size & Oa) (Rb & _ & Ob).
  destruct (Z.eq_dec (true_leaves b c) (true_leaves a c)); [assumption|].
  assert (exists k, φ k = Z.max (true_leaves a c) (true_leaves b c)) as [k K]
    by (exists (of_Z (Z.max (true_leaves a c) (true_leaves b c))); lia).
  assert (range : 1 <= φ k <= φ (size_of c)) by lia. specialize (Oa k range). specialize (Ob k range).
  rewrite (agree_holds n a b), Oa in Ob; [lia|assumption|]. clear - small W range size.
  destruct c; cbn [output outputs_within size_of] in *; [lia|].
  destruct (literal_of_spec (first + k - 1)) as [-> _]; lia.
Qed.

Theorem new_counter_sound st left right : keeps_invariant st (new_counter st left right).
Proof.
  unfold new_counter, max_variable. intros st' cost E. accepted. rename c into l, c0 into r.
  assert (small : φ (variables st) + φ (size_of l) + φ (size_of r) <= 2 ^ 30).
  { clear - H H0. unfold larger in H.
    destruct (size_of l <? _)%uint63 eqn:?, (variables st <? _)%uint63 eqn:?; lia. }
  clear H H0. remember (size_of l + size_of r)%uint63 as size.
  assert (sized : φ size = φ (size_of l) + φ (size_of r)) by (clear - small Heqsize; lia). clear Heqsize.
  apply definition_sound with (later := fun a v => φ v - φ (variables st) <=? true_leaves a l + true_leaves a r);
    [now destruct (scopes st)|clear - small sized; lia|].
  intros a b old new Ca Cb S. split; [|assumption]. apply all_set; [assumption|].
  assert (L : counts b l) by eauto using side_counts. assert (R : counts b r) by eauto using side_counts.
  rewrite <- (true_leaves_agree (variables st) a b l), <- (true_leaves_agree (variables st) a b r) in new
    by (eauto using side_counts; clear - small; lia).
  split; [|auto]. destruct L as (Rl & Sl & _), R as (Rr & Sr & _). clear - small sized new Rl Sl Rr Sr.
  split; [|split]; cbn [true_leaves size_of output]; [lia..|]. intros k K.
  assert (φ (variables st + 1 + k - 1) = φ (variables st) + φ k) by lia.
  rewrite holds_literal_of, new by lia. f_equal. lia.
Qed.

Lemma unless_at_least_sound a c k : counts a c -> φ k <= φ (size_of c) ->
  satisfies a (unless_at_least c k) = (true_leaves a c <? φ k).
Proof.
  intros (? & _ & O) ?. unfold unless_at_least. destruct (k =? 0)%uint63 eqn:?; cbn [satisfies existsb]; [lia|].
  rewrite holds_negation, O; lia.
Qed.

Theorem count_sound st first i j : keeps_invariant st (count st first i j).
Proof.
  unfold count. intros st' cost E. accepted. apply with_current_sound. intros a _ C S.
  apply add_hard_sound; [assumption|]. specialize (C first). rewrite Heqo in C.
  destruct C as ((_ & small & O) & L & R & sized). cbn [size_of] in small, O.
  rewrite !satisfies_app, !unless_at_least_sound by (assumption || lia).
  cbn [satisfies existsb]. rewrite O; cbn [true_leaves]; lia.
Qed.

Lemma take_leaves_sum a db c : forall ids rest, take_leaves db c ids = Some rest ->
  sum (fun id => broken a (lookup db id)) ids = true_leaves a c + sum (fun id => broken a (lookup db id)) rest.
Proof.
  induction c; cbn [take_leaves true_leaves]; intros ids rest E; accepted.
  - sums. apply eqb_correct in Heqb as ->. rewrite Heqe. cbn. unfold miss. cbn. rewrite holds_negation.
    now destruct (holds a x).
  - rewrite (IHc1 _ _ Heqo), (IHc2 _ _ E). lia.
Qed.

Lemma add_outputs_sound a w c ids : counts a c -> 0 <= w -> forall db cost k db',
  add_outputs db w c k ids = Some db' -> sound a db cost -> sound a db' (cost + w * Z.max 0 (true_leaves a c - φ k)).
Proof.
  intros (_ & _ & O) W. induction ids; cbn [add_outputs]; intros db cost k db' E S; accepted.
  - eapply weaken; [eassumption|nia].
  - eapply weaken; [eapply IHids; [eassumption|apply add_soft_sound; eassumption]|].
    assert (next : φ (k + 1) = φ k + 1) by lia.
    unfold miss. cbn [satisfies existsb]. rewrite holds_negation, O, next by lia.
    rewrite <- Z.add_assoc, <- Z.mul_add_distr_l. apply Z.add_le_mono_l, Z.mul_le_mono_nonneg_l; [assumption|].
    destruct (_ <=? _) eqn:?; cbn [negb orb]; lia.
Qed.

Theorem move_sound st w first ids : keeps_invariant st (move st w first ids).
Proof.
  unfold move, on_database. intros st' cost E. accepted. destruct l; [|discriminate].
  apply with_current_sound. intros a _ C S. eapply defined_counts in C; [|eassumption].
  eapply weaken; [eapply add_outputs_sound, pay_all_sound; eauto; lia|].
  erewrite take_leaves_sum by eassumption. sums. destruct C as (? & _). rewrite Z.max_r; lia.
Qed.
