(** [sum], [objective] and [clique]. *)

From Mscert Require Import Prelude Clauses Binaries Database Storing.

Definition max_magnitude : Z := 2 ^ 126.

Definition terms_of (c : clause) : list term := map (fun x => (1, x)) c.

Definition as_inequality (e : entry) : option (list term * Z) :=
  match e with Hard c => Some (terms_of c, 1) | Inequality terms degree => Some (terms, degree) | _ => None end.

Definition add_premise (db : database) '((rows, degree) : list row * Z) '((m, id) : Z * int) :=
  require 0 <? m in
  let? (terms, d) := as_inequality (lookup db id) in
  Some ((m, terms) :: rows, degree + m * d).

Fixpoint add_coefficients (terms : list term) (s : Z) : Z :=
  match terms with [] => s | (k, _) :: rest => add_coefficients rest (s + k) end.
Definition magnitude (rows : list row) : Z := sum (fun '(m, terms) => m * add_coefficients terms 0) rows.

(** [axioms] are the multiples of (x >= 0). *)
Definition add_up (db : database) (divisor : Z) (premises : list (Z * int)) (axioms : list term) :
  option database :=
  let? (rows, degree) := fold_checked (add_premise db) premises (spread 1 axioms, 0) in
  require (0 <? divisor) && forallb (fun t => 0 <? fst t) axioms && (degree + magnitude rows <? max_magnitude) in
  Some (store db rows degree divisor).

Definition add_soft_clause (db : database) (rows : list row) (id : int) : option (list row) :=
  match lookup db id with Soft c w => Some ((w, terms_of c) :: rows) | _ => None end.

Definition objective (db : database) (upper : Z) (ids : list int) : option database :=
  let distinct := set_of ids in
  require (upper <? infinity) && (length_of distinct =? length_of ids)%uint63 && ascending distinct in
  let? rows := fold_checked (add_soft_clause db) distinct [] in
  Some (store db rows (sum fst rows - (upper - 1 - Z.min (lower db) upper)) 1).

Definition clique (db : database) (xs : list literal) : option database :=
  require exclusive (pairs db) xs in
  Some (store db (spread 1 (terms_of (map negation xs))) (sum (fun _ => 1) xs - 1) 1).

Lemma terms_of_total a c : 1 - miss a c <= total a (terms_of c).
Proof.
  induction c as [|x c]; [reflexivity|]. unfold terms_of, miss in *. cbn [map]. rewrite satisfies_cons. sums.
  destruct (holds a x), (satisfies a c); cbn [orb]; lia.
Qed.

Theorem add_up_sound upper db divisor premises axioms :
  keeps_sound upper db (add_up db divisor premises axioms).
Proof.
  unfold add_up. intros db' a cost E _ S. accepted. apply store_sound; [assumption|lia|]. clear H0.
  apply (fold_checked_keeps (fun '(rows, degree) => degree <= rows_total a rows)) in Heqo; [assumption|..].
  - clear - S. intros [rows degree] [m id] result E T. unfold add_premise, as_inequality in E.
    pose proof (lookup_valid _ _ _ id _ S eq_refl) as V.
    accepted; injection Heqo as <- <-; unfold rows_total in *; sums.
    + pose proof (terms_of_total a c) as C. unfold miss in C. rewrite V in C. nia.
    + destruct V. nia.
  - rewrite spread_total. clear - H1. induction axioms as [|[k x]]; cbn in H1; accepted; sums; [lia|].
    destruct (holds a x); lia.
Qed.

Lemma soft_clauses_total a db cost ids : sound a db cost -> forall rows rows',
  fold_checked (add_soft_clause db) ids rows = Some rows' ->
  sum fst rows' - rows_total a rows' <= sum fst rows - rows_total a rows + sum (fun id => load a (lookup db id)) ids.
Proof.
  intros S. induction ids as [|id ids IH]; cbn [fold_checked]; intros rows rows' E; accepted; sums; [lia|].
  apply IH in E. unfold add_soft_clause in Heqo. accepted. apply (lookup_valid _ _ _ _ _ S) in Heqe.
  pose proof (terms_of_total a c). unfold rows_total in *. sums. cbn [fst load valid] in *. nia.
Qed.

Theorem objective_sound upper db ids : keeps_sound upper db (objective db upper ids).
Proof.
  unfold objective. intros db' a cost E below S. accepted. apply store_sound; [assumption|lia|].
  eapply soft_clauses_total in Heqo; [|eassumption]. apply ascending_distinct, (loads_bounded _ _ _ S) in H0.
  unfold lookup in Heqo. change (rows_total a []) with 0 in Heqo. sums. clear H H1. lia.
Qed.

Theorem clique_sound upper db xs : keeps_sound upper db (clique db xs).
Proof.
  unfold clique. intros db' a cost E _ S. accepted. apply store_sound; [assumption|lia|].
  apply (exclusive_sound a) in Heqb; [|apply S]. pose proof (miss_range a xs).
  enough (total a (terms_of (map negation xs)) = sum (fun x => miss a [x]) xs) by (rewrite spread_total; lia).
  unfold total, terms_of. rewrite !sum_map. apply sum_ext. intros x _. unfold miss. cbn.
  rewrite holds_negation. now destruct (holds a x).
Qed.
