(** What a verdict means. This page and the statement in Soundness.v are all there is to audit. *)

From Coq Require Import Bool List Uint63 ZArith.
Open Scope Z_scope.

(** An assignment gives each variable a value. The literal [2v + 1] is [v], and [2v] is its negation. *)
Definition assignment := int -> bool.
Notation literal := int (only parsing).
Definition variable (x : literal) : int := (x >> 1)%uint63.
Definition holds (a : assignment) (x : literal) : bool :=
  if is_even x then negb (a (variable x)) else a (variable x).

Notation clause := (list literal) (only parsing).
Definition satisfies (a : assignment) (c : clause) : bool := existsb (holds a) c.

(** A term is a coefficient and a literal, which is worth 0 or 1. *)
Notation term := (Z * literal)%type (only parsing).
Definition sum {A} (f : A -> Z) (l : list A) : Z := fold_left (fun s x => s + f x) l 0.
Definition total (a : assignment) (terms : list term) : Z :=
  sum (fun '(coefficient, x) => if holds a x then coefficient else 0) terms.

Inductive weight := hard | soft (w : Z).
Inductive constraint :=
| AtLeast (terms : list term) (degree : Z)
| AtMost (terms : list term) (degree : Z)
| Exactly (terms : list term) (degree : Z).
Inductive objective := MaxSAT | MinSAT | Minimise (terms : list term) | Maximise (terms : list term).
Record instance := { clauses : list (weight * clause); constraints : list constraint; goal : objective }.

(** A model satisfies the hard clauses and the constraints. *)
Definition obeys (a : assignment) '((w, c) : weight * clause) : bool :=
  match w with hard => satisfies a c | soft _ => true end.
Definition meets (a : assignment) (k : constraint) : bool :=
  match k with
  | AtLeast terms degree => degree <=? total a terms
  | AtMost terms degree => total a terms <=? degree
  | Exactly terms degree => total a terms =? degree
  end.
Definition is_model (i : instance) (a : assignment) : bool :=
  forallb (obeys a) (clauses i) && forallb (meets a) (constraints i).

(** The cost is the weight of the falsified soft clauses in MaxSAT, and of the satisfied ones in MinSAT. *)
Definition if_falsified (a : assignment) '((w, c) : weight * clause) : Z :=
  match w with hard => 0 | soft w => if satisfies a c then 0 else w end.
Definition if_satisfied (a : assignment) '((w, c) : weight * clause) : Z :=
  match w with hard => 0 | soft w => if satisfies a c then w else 0 end.
Definition value (i : instance) (a : assignment) : Z :=
  match goal i with
  | MaxSAT => sum (if_falsified a) (clauses i)
  | MinSAT => sum (if_satisfied a) (clauses i)
  | Minimise terms | Maximise terms => total a terms
  end.

Definition attains (i : instance) (a : assignment) (v : Z) : Prop := is_model i a = true /\ value i a = v.
Definition none_better (i : instance) (v : Z) : Prop :=
  forall a, is_model i a = true -> match goal i with Maximise _ => value i a <= v | _ => v <= value i a end.

Inductive verdict :=
| Optimum (v : Z) (model : assignment)
| Bounds (limit v : Z) (model : assignment)
| Limit (limit : Z)  (* Bounds, of which the model's is infinite. *)
| InfiniteLimit      (* Bounds that are both infinite. *)
| Unsatisfiable.

Definition true_of (i : instance) (result : verdict) : Prop :=
  match result with
  | Optimum v model => none_better i v /\ attains i model v
  | Bounds limit v model => none_better i limit /\ attains i model v
  | Limit limit => none_better i limit
  | InfiniteLimit | Unsatisfiable => forall a, is_model i a = false
  end.
