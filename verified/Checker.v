(** The checker: a certificate's lines, taken one at a time. *)

From Coq Require Import String.
From Mscert Require Import Prelude Clauses Database State Scopes Loading Closing Steps Bytes Certificate.

Inductive dialect := Classic | Version1 | Version2.

Record replay := {
  speaks : dialect;
  n : int;
  reached : state;
  best : Z;
  closed_by : option closing  (* From the first closing line on. *) }.

Inductive progress := AtStart | Replaying (r : replay).

Definition begin (i : instance) (d : dialect) : option replay :=
  let n := last_variable i in
  require match d with Version2 => true | _ => is_empty (constraints i) end in
  let? st := first_state i n (match d with Classic => true | _ => false end) in
  Some (Build_replay d n st infinity None).

Definition is_minsat (i : instance) : bool := match goal i with MinSAT => true | _ => false end.

Definition dialect_in (i : instance) (header : bytes) : option dialect :=
  match words header with
  | [name; version; problem] =>
      require same name #"mscert" && same problem (if is_minsat i then #"min" else #"max") in
      named version [(#"1", Version1); (#"2", Version2)]
  | _ => None
  end.

Definition after_step (r : replay) (best : Z) (s : step) : option replay :=
  let? st := take_step (reached r) s in Some (Build_replay (speaks r) (n r) (grow_older st) best None).

(** To the invariant, a model is a cutoff at its cost. *)
Definition model_step (i : instance) (r : replay) (line : bytes) : option replay :=
  let (word, rest) := first_word line in
  require forallb is_blank rest in
  let? bits := bits_in word in
  let? (_, v) := evaluate i (n r) bits in
  let cost := cost_of_value i v in
  after_step r (Z.min (best r) cost) (Cutoff cost).

Definition step_line (i : instance) (r : replay) (line : bytes) : option replay :=
  match speaks r with
  | Classic => let? s := classic_step (Build_context (reached r) false) line in after_step r (best r) s
  | d =>
      let (rule, rest) := first_word line in
      if same rule #"model" then model_step i r rest else
      let c := Build_context (reached r) (match d with Version2 => true | _ => false end) in
      let? s := extended_step c rule rest in after_step r (best r) s
  end.

Definition closing_so_far (r : replay) : closing :=
  match closed_by r with Some lines => lines | None => Build_closing None None None end.

Definition body_line (i : instance) (r : replay) (kind rest : bytes) : option replay :=
  if same kind #"t" then if closed_by r then None else step_line i r rest
  else let? lines := closing_line kind rest (closing_so_far r) in
       Some (Build_replay (speaks r) (n r) (reached r) (best r) (Some lines)).

Definition take_line (i : instance) (p : progress) (line : bytes) : option progress :=
  let (kind, rest) := first_word line in
  if is_empty kind || same kind #"c" then Some p else
  let? r :=
    match p with
    | Replaying r => body_line i r kind rest
    | AtStart =>
        if same kind #"p" then let? d := dialect_in i rest in begin i d
        else require negb (is_minsat i) in let? r := begin i Classic in body_line i r kind rest
    end in
  Some (Replaying r).

Definition conclude (i : instance) (p : progress) : option verdict :=
  match p with
  | AtStart => None
  | Replaying r =>
      let (s, o, v) := closing_so_far r in
      let s := match speaks r, s with Classic, None => Some OptimumFound | _, _ => s end in
      close i (n r) (reached r) (best r) (Build_closing s o v)
  end.

Definition check (i : instance) (certificate : list bytes) : option verdict :=
  let? p := fold_checked (take_line i) certificate AtStart in conclude i p.

Lemma begin_sound i d r : begin i d = Some r -> covers_models i (reached r).
Proof. unfold begin. intros E a. accepted. eapply first_state_sound; eassumption. Qed.

Lemma after_step_sound i r best s r' : after_step r best s = Some r' ->
  covers_models i (reached r) -> covers_models i (reached r').
Proof.
  unfold after_step. intros E C a []%C. accepted. split; [assumption|].
  eapply grow_older_sound, take_step_sound; eassumption.
Qed.

Lemma body_line_sound i r kind rest r' : body_line i r kind rest = Some r' ->
  covers_models i (reached r) -> covers_models i (reached r').
Proof.
  unfold body_line, step_line, model_step. intros E. accepted; try (eapply after_step_sound; eassumption). easy.
Qed.

Theorem check_sound i certificate result : check i certificate = Some result -> true_of i result.
Proof.
  unfold check, conclude. intros E. accepted. apply (close_sound _ _ _ _ _ _ E).
  apply (fold_checked_keeps (fun p => match p with AtStart => True | Replaying r => covers_models i (reached r) end))
    in Heqo; [assumption| |exact I].
  clear. unfold take_line. intros p line p' E C. accepted; eauto using begin_sound, body_line_sound.
Qed.
