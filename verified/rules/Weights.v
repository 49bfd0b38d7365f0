(** The rules that move weight without hints: [fold], [false] and [amo]. *)

From Mscert Require Import Prelude Table Clauses Facts Binaries Database.

Definition fold (db : database) (receiver giver : int) : option database :=
  match lookup db giver with
  | Soft b w =>
      let? paid := pay w db giver in
      match lookup paid receiver with
      | Soft a held =>
          require negb (receiver =? giver)%uint63 && is_subset (open_literals (known db) b) a in
          Some (give paid receiver a held w)
      | _ => None
      end
  | _ => None
  end.

Definition give_up (db : database) (id : int) : option database :=
  match lookup db id with
  | Soft c w => require is_empty (open_literals (known db) c) in let? db := pay w db id in Some (raise db w)
  | _ => None
  end.

Definition falsified (db : database) (ids : list int) : option database := fold_checked give_up ids db.

Fixpoint sole_literals (db : database) (ids : list int) : option (list literal) :=
  match ids with
  | [] => Some []
  | id :: rest =>
      match lookup db id with
      | Soft c _ =>
          match open_literals (known db) c with
          | [x] => let? xs := sole_literals db rest in Some (x :: xs)
          | _ => None
          end
      | _ => None
      end
  end.

Definition amo (db : database) (w : Z) (ids : list int) : option database :=
  let? xs := sole_literals db ids in
  let others := sum (fun _ => 1) xs - 1 in
  require (0 <? w) && (0 <=? others) && exclusive (pairs db) xs in
  let? db := pay_all w db ids in
  Some (add (raise db (others * w)) (soft w) xs).

Theorem fold_sound upper db receiver giver : keeps_sound upper db (fold db receiver giver).
Proof.
  unfold fold. intros db' a cost E _ S. accepted. pose proof (lookup_valid _ _ _ _ _ S Heqe) as W.
  pose proof (satisfies_incl a _ _ (is_subset_incl _ _ H0)) as weaker.
  rewrite satisfies_open in weaker by apply S.
  eapply pay_sound in S as [S _]; [|eassumption]. rewrite Heqe in S.
  eapply weaken; [apply give_sound; eassumption|]. cbn in *. unfold miss.
  destruct (satisfies a c); [rewrite weaker by reflexivity|destruct (satisfies a c0)]; lia.
Qed.

Theorem falsified_sound upper db ids : keeps_sound upper db (falsified db ids).
Proof.
  intros db' a cost E _. revert E. apply (fold_checked_keeps (fun db => sound a db cost)). clear.
  unfold give_up. intros db id db' E S. accepted. pose proof (lookup_valid _ _ _ _ _ S Heqe) as W.
  pose proof (miss_open a _ c (known_hold _ _ _ S)) as M. destruct (open_literals _ _); [|discriminate].
  eapply pay_sound in S as [S _]; [|eassumption]. rewrite Heqe in S. cbn [broken] in S. rewrite <- M in S.
  eapply weaken; [apply raise_sound; eassumption|cbn; lia].
Qed.

Lemma sole_literals_sum a db ids : facts_hold a (known db) -> forall xs, sole_literals db ids = Some xs ->
  sum (fun id => broken a (lookup db id)) ids = sum (fun x => miss a [x]) xs.
Proof.
  intros H. induction ids; cbn [sole_literals]; intros xs E; accepted; sums; [reflexivity|].
  now rewrite Heqe, <- Heql, miss_open, (IHids _ eq_refl).
Qed.

Theorem amo_sound upper db w ids : keeps_sound upper db (amo db w ids).
Proof.
  unfold amo. intros db' a cost E _ S. accepted. eapply weaken.
  - apply add_soft_sound; [apply raise_sound; [eapply pay_all_sound; eassumption|nia]|lia].
  - erewrite sole_literals_sum, exclusive_sound by (eassumption || apply S). lia.
Qed.
