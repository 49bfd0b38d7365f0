(** Models, and what the closing lines prove. *)

From Mscert Require Import Prelude Table Database State Scopes Loading.

Inductive claim := OptimumFound | Satisfiable | NoModel | Unknown.
Record closing := { s_line : option claim; o_line : option Z; v_line : option (list bool) }.

(** The values of variables 1, 2, ... as a model, and its value. *)
Definition evaluate (i : instance) (n : int) (bits : list bool) : option (assignment * Z) :=
  let count := length_of bits in
  let next '(t, v) (bit : bool) := (if bit then set t v true else t, (v + 1)%uint63) in
  let values : table false := fst (fold_left next bits (make (count + 1)%uint63, 1%uint63)) in
  let a := get values in
  require (n <=? count)%uint63 && is_model i a in Some (a, value i a).

(** [best] is the least cost of the models in the steps. *)
Definition close (i : instance) (n : int) (st : state) (best : Z) (lines : closing) : option verdict :=
  let bound := Z.min (lower (outermost st)) (upper st) in
  let? claimed := s_line lines in
  match claimed, o_line lines, v_line lines with
  | NoModel, None, None => require infinity <=? bound in Some Unsatisfiable
  | Unknown, None, None =>
      require infinity <=? best in
      Some (if infinity <=? bound then InfiniteLimit else Limit (value_of_cost i bound))
  | OptimumFound, Some stated, Some bits =>
      let? (a, v) := evaluate i n bits in
      require (stated =? v) && (cost_of_value i v <=? Z.min best bound) in Some (Optimum v a)
  | Satisfiable, Some stated, Some bits =>
      let? (a, v) := evaluate i n bits in
      let cost := cost_of_value i v in
      require (stated =? v) && (cost <=? best) in Some (Bounds (value_of_cost i (Z.min bound cost)) v a)
  | _, _, _ => None
  end.

Definition covers_models (i : instance) (st : state) : Prop :=
  forall a, is_model i a = true -> cost_of_value i (value i a) < infinity /\
    invariant (cost_of_value i (value i a)) st.

Lemma evaluate_sound i n bits a v : evaluate i n bits = Some (a, v) -> attains i a v.
Proof. unfold evaluate. intros E. accepted. now injection E as <- <-. Qed.

Lemma limit_sound i st v : covers_models i st ->
  cost_of_value i v <= Z.min (lower (outermost st)) (upper st) -> none_better i v.
Proof. intros C V a [_ B%bounds_sound]%C. unfold cost_of_value, sign in *. destruct (goal i); lia. Qed.

Lemma infinite_sound i st : covers_models i st ->
  infinity <= Z.min (lower (outermost st)) (upper st) -> forall a, is_model i a = false.
Proof. intros C V a. apply not_true_is_false. intros [? B%bounds_sound]%C. lia. Qed.

Lemma cost_of_value_of_cost i cost : cost_of_value i (value_of_cost i cost) = cost.
Proof. unfold cost_of_value, value_of_cost, sign. destruct (goal i); lia. Qed.

Theorem close_sound i n st best lines result : close i n st best lines = Some result -> covers_models i st ->
  true_of i result.
Proof.
  unfold close. intros E C.
  accepted; try destruct (infinity <=? Z.min _ _) eqn:?; try discriminate; cbn [true_of];
    try (split; [|eauto using evaluate_sound]);
    (apply (limit_sound i st) || apply (infinite_sound i st)); rewrite ?cost_of_value_of_cost;
      (assumption || lia).
Qed.
