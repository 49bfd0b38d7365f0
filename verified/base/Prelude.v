(** Notation for checks that may fail, and the algebra of [sum]. *)

From Coq Require Export Bool List Uint63 ZArith Lia ZifyBool ZifyUint63.
From Mscert Require Export Spec.
Export ListNotations.
#[global] Open Scope Z_scope.

Notation "'let?' x := a 'in' b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, right associativity, only parsing).
Notation "'require' c 'in' b" := (if c then b else None) (at level 200, right associativity, only parsing).

#[global] Notation "'φ' x" := (to_Z x) (at level 0) : Z_scope.

Lemma Some_inj {A} (x y : A) : Some x = Some y -> x = y.
Proof. congruence. Qed.

(** Turns "this function accepted" into the conditions that it checked. *)
Ltac accepted :=
  repeat match goal with
  | H : None = Some _ |- _ => discriminate H
  | H : Some _ = Some _ |- _ => apply Some_inj in H; try subst
  | H : match ?x with _ => _ end = Some _ |- _ => destruct x eqn:?
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H as [? ?]
  end.

Fixpoint fold_checked {S A} (f : S -> A -> option S) (l : list A) (s : S) : option S :=
  match l with [] => Some s | x :: rest => let? s := f s x in fold_checked f rest s end.

Lemma fold_checked_keeps {S A} (P : S -> Prop) (f : S -> A -> option S) :
  (forall s x s', f s x = Some s' -> P s -> P s') ->
  forall l s s', fold_checked f l s = Some s' -> P s -> P s'.
Proof. intros step; induction l; cbn; intros; accepted; eauto. Qed.

Definition is_empty {A} (l : list A) : bool := match l with [] => true | _ => false end.

Definition larger (i j : int) : int := if (i <? j)%uint63 then j else i.
Definition smaller (i j : int) : int := if (i <? j)%uint63 then i else j.

(** The least [2^k - 1] that reaches [n], or the most that an array can hold: a mask for hashing. *)
Definition mask_for (n : int) : int :=
  (Nat.iter 21 (fun mask => if mask <? n then mask + mask + 1 else mask) 0)%uint63.

Definition length_of {A} (l : list A) : int := fold_left (fun n _ => n + 1)%uint63 l 0%uint63.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Z) (l : list A).

  Lemma sum_nil f : sum f [] = 0.
  Proof. reflexivity. Qed.

  Lemma sum_cons f x l : sum f (x :: l) = f x + sum f l.
  Proof.
    unfold sum; cbn. generalize (f x). induction l as [|y l IH]; cbn; intros; [lia|].
    rewrite IH, (IH (f y)). lia.
  Qed.

  Lemma sum_app f l l' : sum f (l ++ l') = sum f l + sum f l'.
  Proof. induction l; cbn [app]; rewrite ?sum_cons, ?sum_nil; lia. Qed.

  Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
  Proof.
    induction l; intros H; [reflexivity|]. rewrite !sum_cons.
    apply Z.add_le_mono; auto with datatypes.
  Qed.

  Lemma sum_ext f g l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
  Proof. intros H. apply Z.le_antisymm; apply sum_le; intros x I; rewrite (H x I); reflexivity. Qed.

  Lemma sum_nonneg f l : (forall x, 0 <= f x) -> 0 <= sum f l.
  Proof. intros H. induction l as [|x l]; rewrite ?sum_cons, ?sum_nil; [|specialize (H x)]; lia. Qed.

  Lemma sum_member f l x : (forall x, 0 <= f x) -> In x l -> f x <= sum f l.
  Proof.
    intros H (before & after & ->)%in_split. rewrite sum_app, sum_cons.
    pose proof (sum_nonneg f before H). pose proof (sum_nonneg f after H). lia.
  Qed.

  (** Where [f] and [g] differ at one member of a list without repeats. *)
  Lemma sum_change f g l x : NoDup l -> In x l -> (forall y, y <> x -> g y = f y) ->
    sum g l = sum f l - f x + g x.
  Proof.
    intros N (before & after & ->)%in_split same. apply NoDup_remove_2 in N.
    rewrite !sum_app, !sum_cons, (sum_ext g f before), (sum_ext g f after); [lia|..];
      intros y I; apply same; intros ->; auto with datatypes.
  Qed.
End Sums.

Lemma sum_map {A B} (f : B -> Z) (g : A -> B) l : sum f (map g l) = sum (fun x => f (g x)) l.
Proof. induction l; cbn [map]; rewrite ?sum_cons, ?IHl; reflexivity. Qed.

Lemma total_nil a : total a [] = 0.
Proof. reflexivity. Qed.

Lemma total_cons a k x terms : total a ((k, x) :: terms) = (if holds a x then k else 0) + total a terms.
Proof. unfold total. now rewrite sum_cons. Qed.

#[global] Arguments variable : simpl never.
#[global] Arguments sum : simpl never.
#[global] Arguments total : simpl never.
#[global] Arguments Z.add : simpl never.
#[global] Arguments Z.sub : simpl never.
#[global] Arguments Z.mul : simpl never.
Ltac sums := rewrite ?sum_cons, ?sum_nil, ?total_cons, ?total_nil in *.
