(** The walk over hints. It cannot reach a conflict under an assignment that satisfies them all. *)

From Mscert Require Import Prelude Table Clauses Facts Database.

Inductive hint := Cite (id : int) | Probe (x : literal) (ids : list int).
Inductive outcome := Conflict (f : facts) | Open (f : facts) | Stuck.

Fixpoint ids_in (hints : list hint) : list int :=
  match hints with
  | [] => []
  | Cite id :: rest => id :: ids_in rest
  | Probe _ ids :: rest => ids ++ ids_in rest
  end.

Definition propagate_clause (f : facts) (c : clause) : outcome :=
  match open_literals f c with
  | [] => Conflict f
  | [x] => Open (make_true f x)
  | xs => if existsb (is_true f) xs then Open f else Stuck
  end.

Fixpoint add_possible (f : facts) (terms : list term) (s : Z) : Z :=
  match terms with [] => s | (k, x) :: rest => add_possible f rest (if is_false f x then s else s + k) end.

Fixpoint forced (f : facts) (slack : Z) (terms : list term) : list literal :=
  match terms with
  | [] => []
  | (k, x) :: rest =>
      if (slack <? k) && negb (is_false f x || is_true f x)
      then x :: forced f slack rest else forced f slack rest
  end.

Definition propagate_inequality (f : facts) (terms : list term) (degree : Z) : outcome :=
  let slack := add_possible f terms (- degree) in
  if slack <? 0 then Conflict f else Open (fold_left make_true (forced f slack terms) f).

Definition propagate (f : facts) (e : entry) : outcome :=
  match e with
  | Dead => Stuck
  | Hard c | Soft c _ => propagate_clause f c
  | Inequality terms degree => propagate_inequality f terms degree
  end.

Fixpoint walk_ids (db : database) (f : facts) (ids : list int) : outcome :=
  match ids with
  | [] => Open f
  | id :: rest => match propagate f (lookup db id) with Open f => walk_ids db f rest | ended => ended end
  end.

Definition probe (db : database) (f : facts) (x : literal) (ids : list int) : outcome :=
  if is_false f x then Open f else
  match walk_ids db (make_true f x) ids with
  | Conflict _ => if is_true f x then Conflict f else Open (make_true f (negation x))
  | _ => Stuck
  end.

Fixpoint reaches_conflict (db : database) (f : facts) (hints : list hint) : bool :=
  match hints with
  | [] => false
  | hint :: rest =>
      match match hint with Cite id => propagate f (lookup db id) | Probe x ids => probe db f x ids end with
      | Conflict _ => true
      | Open f => reaches_conflict db f rest
      | Stuck => false
      end
  end.

Definition follows (db : database) (conclusion : clause) (hints : list hint) : bool :=
  let (f, clash) := make_all_true (known db) (map negation conclusion) false in
  clash || reaches_conflict db f hints.

Section Soundness.
  Variable a : assignment.

  Definition consistent (result : outcome) : Prop :=
    match result with Conflict _ => False | Open f => facts_hold a f | Stuck => True end.

  Lemma propagate_clause_sound f c : facts_hold a f -> satisfies a c = true ->
    consistent (propagate_clause f c).
  Proof.
    intros H. rewrite <- (satisfies_open a f c H). unfold propagate_clause.
    destruct (open_literals f c) as [|x [|y rest]]; [discriminate| |now destruct (existsb (is_true f) _)].
    cbn. rewrite orb_false_r. now apply make_true_sound.
  Qed.

  (** A literal that is false under [a], but not yet known to be, takes its coefficient off the slack. *)
  Lemma add_possible_sound f terms : facts_hold a f -> nonnegative terms -> forall s,
    s + total a terms <= add_possible f terms s /\
    forall slack x, In x (forced f slack terms) -> holds a x = false ->
      s + total a terms + slack < add_possible f terms s.
  Proof.
    intros H. induction 1 as [|[k y] terms K _ IH]; intros s; cbn in *; sums; [split; [lia|easy]|].
    specialize (H y). destruct (IH (if is_false f y then s else s + k)) as [bound tighter]. clear IH. split.
    - destruct (is_false f y), (holds a y); lia.
    - intros slack x I F. specialize (tighter slack x).
      destruct (_ && _) eqn:?; [destruct I as [<-|I]; [clear tighter|]|]; try specialize (tighter I F);
        destruct (is_false f y), (holds a y); lia.
  Qed.

  Lemma propagate_inequality_sound f terms degree : facts_hold a f -> valid a (Inequality terms degree) ->
    consistent (propagate_inequality f terms degree).
  Proof.
    intros H [N D]. unfold propagate_inequality.
    destruct (add_possible_sound f terms H N (- degree)) as [bound tighter].
    set (slack := add_possible _ _ _) in *. destruct (slack <? 0) eqn:?; [lia|].
    assert (T : forall x, In x (forced f slack terms) -> holds a x = true).
    { intros x I. destruct (holds a x) eqn:F; [reflexivity|]. specialize (tighter _ _ I F). lia. }
    revert T H. generalize (forced f slack terms). clear. intros xs. revert f.
    induction xs; cbn in *; auto using make_true_sound.
  Qed.

  Variables (db : database) (cost : Z).
  Hypothesis db_sound : sound a db cost.

  Definition unbroken (ids : list int) : Prop := Forall (fun id => broken a (lookup db id) = 0) ids.

  Lemma propagate_sound f id : facts_hold a f -> broken a (lookup db id) = 0 ->
    consistent (propagate f (lookup db id)).
  Proof.
    intros H. pose proof (lookup_valid a db cost id _ db_sound eq_refl).
    destruct (lookup db id); cbn [propagate broken]; intros B;
      auto using propagate_clause_sound, propagate_inequality_sound.
    apply propagate_clause_sound; [assumption|]. unfold miss in B. now destruct (satisfies a c).
  Qed.

  Lemma walk_ids_sound ids : unbroken ids -> forall f, facts_hold a f -> consistent (walk_ids db f ids).
  Proof.
    induction 1 as [|id ids B _ IH]; intros f H; [assumption|]. cbn [walk_ids].
    pose proof (propagate_sound f id H B). destruct (propagate f _); auto.
  Qed.

  Lemma probe_sound f x ids : unbroken ids -> facts_hold a f -> consistent (probe db f x ids).
  Proof.
    intros U H. unfold probe. destruct (is_false f x); [assumption|].
    pose proof (fun T => walk_ids_sound ids U _ (make_true_sound a f x H T)) as W.
    destruct (walk_ids _ _ _); try exact I. cbn in W. destruct (is_true f x) eqn:T.
    - eapply W, is_true_sound; eassumption.
    - apply make_true_sound; [assumption|]. rewrite holds_negation. destruct (holds a x); tauto.
  Qed.

  Lemma no_conflict hints :
    forall f, unbroken (ids_in hints) -> facts_hold a f -> reaches_conflict db f hints = false.
  Proof.
    induction hints as [|[id|x ids] hints IH]; cbn [ids_in reaches_conflict]; intros f U H; [reflexivity|..].
    - apply Forall_cons_iff in U as [B U]. pose proof (propagate_sound f id H B).
      destruct (propagate f _); now auto.
    - apply Forall_app in U as [B U]. pose proof (probe_sound f x ids B H). destruct (probe _ _ _ _); now auto.
  Qed.

  Lemma follows_sound c hints : follows db c hints = true -> unbroken (ids_in hints) -> satisfies a c = true.
  Proof.
    unfold follows. intros F U. destruct (satisfies a c) eqn:S; [reflexivity|].
    destruct (make_all_true_sound a (map negation c) (known db)) as (f & E & H);
      [apply db_sound|now rewrite negations_hold, S|].
    now rewrite E, no_conflict in F.
  Qed.
End Soundness.
