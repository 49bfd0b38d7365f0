(** All that a certificate's steps act on, and the invariant that every step keeps. *)

From Mscert Require Import Prelude Table Clauses Database.

(** A counter's outputs are the [size] variables from [first] on. A literal is a counter of one leaf. *)
Inductive counter := Leaf (x : literal) | Node (first size : int) (left right : counter).

Definition size_of (c : counter) : int := match c with Leaf _ => 1%uint63 | Node _ size _ _ => size end.
Definition output (c : counter) (k : int) : literal :=
  match c with Leaf x => x | Node first _ _ _ => literal_of (first + k - 1)%uint63 end.

(** An open scope keeps the database as it was, and how many steps that has had to remember. *)
Record scope := { assumptions : list literal; outer : database; age : int }.

Record state := {
  current : database;
  scopes : list scope;
  counters : table (@None counter);
  variables : int;
  upper : Z }.

Definition with_scopes st current scopes := Build_state current scopes (counters st) (variables st) (upper st).
Definition with_current st current := with_scopes st current (scopes st).
Definition on_database (st : state) (result : option database) : option state :=
  let? db := result in Some (with_current st db).

(** The last step of a model or a cutoff. *)
Definition tighten (st : state) (bound : Z) : state :=
  Build_state (current st) (scopes st) (counters st) (variables st) (Z.min (upper st) bound).

Section Meaning.
  Variable a : assignment.

  Fixpoint true_leaves (c : counter) : Z :=
    match c with Leaf x => if holds a x then 1 else 0 | Node _ _ l r => true_leaves l + true_leaves r end.

  Definition counts (c : counter) : Prop :=
    0 <= true_leaves c <= φ (size_of c) /\ 1 <= φ (size_of c) <= 2 ^ 31 /\
    forall k, 1 <= φ k <= φ (size_of c) -> holds a (output c k) = (φ k <=? true_leaves c).

  Definition defined (entry : option counter) : Prop :=
    match entry with
    | Some (Node _ size l r as c) => counts c /\ counts l /\ counts r /\ φ size = φ (size_of l) + φ (size_of r)
    | Some (Leaf _) => False
    | None => True
    end.

  Definition assumed (open : list scope) : bool := forallb (fun s => forallb (holds a) (assumptions s)) open.

  (** Each database is sound if the assumptions that were open when it was current hold. *)
  Fixpoint nested (cost : Z) (db : database) (open : list scope) : Prop :=
    (assumed open = true -> sound a db cost) /\
    match open with [] => True | s :: rest => nested cost (outer s) rest end.

  Definition fits (cost : Z) (st : state) : Prop :=
    all defined (counters st) /\ nested cost (current st) (scopes st).
End Meaning.

(** For the cost of any model, if it is below UB: some assignment fits the state, whatever it gives the unused
    variables. That freedom is what lets a step define them. *)
Definition invariant (cost : Z) (st : state) : Prop :=
  cost < upper st -> exists a, forall b, agree (variables st) a b -> fits b cost st.

Definition keeps_invariant (st : state) (result : option state) : Prop :=
  forall st' cost, result = Some st' -> invariant cost st -> invariant cost st'.

Lemma with_scopes_sound cost st db open :
  (forall a, cost < upper st -> fits a cost st -> nested a cost db open) ->
  invariant cost st -> invariant cost (with_scopes st db open).
Proof.
  intros H I below. destruct (I below) as [a F]. exists a. intros b A%F. split; [apply A|now apply H].
Qed.

Lemma with_current_sound cost st db :
  (forall a, cost < upper st -> all (defined a) (counters st) ->
     sound a (current st) cost -> sound a db cost) ->
  invariant cost st -> invariant cost (with_current st db).
Proof. intros H. apply with_scopes_sound. intros a below [C N]. destruct (scopes st), N; split; auto. Qed.

Lemma on_database_sound st result :
  keeps_sound (upper st) (current st) result -> keeps_invariant st (on_database st result).
Proof.
  unfold on_database. intros K st' cost E. accepted. apply with_current_sound. intros. now apply K.
Qed.

Lemma tighten_sound cost st bound : invariant cost st -> invariant cost (tighten st bound).
Proof. intros I below. apply I. cbn in below. lia. Qed.

(** Outside all scopes, the variables up to [last] get the values [later] and the state grows to match. *)
Lemma definition_sound cost st db table last (later : assignment -> assignment) :
  scopes st = [] -> φ (variables st) <= φ last ->
  (forall a b, agree (variables st) a b -> (forall v, φ (variables st) < φ v <= φ last -> b v = later a v) ->
     all (defined a) (counters st) -> all (defined b) (counters st) -> sound b (current st) cost ->
     all (defined b) table /\ sound b db cost) ->
  invariant cost st -> invariant cost (Build_state db [] table last (upper st)).
Proof.
  intros closed grows H I below. destruct (I below) as [a F].
  exists (extend (variables st) a (later a)). intros b A. cbn in A.
  pose proof (agree_trans _ _ _ _ _ (agree_extend _ a (later a)) A grows) as old.
  destruct (F b old) as [C N]. rewrite closed in N.
  destruct (H a b); [assumption| |apply F, agree_refl|assumption|now apply N|now split].
  intros v ?. rewrite A by lia. unfold extend. now replace (v <=? variables st)%uint63 with false by lia.
Qed.
