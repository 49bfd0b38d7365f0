(** Every step but [model], and that each keeps the invariant. *)

From Mscert Require Import Prelude Database Hints State.
From Mscert Require Import Classic Counters Definitions Inequalities MaxResolution Propagation Scopes Weights.

Inductive step :=
| ClassicMsres (pivot : literal) (v : weight) (first : clause) (w : weight) (second : clause)
| ClassicSplit (w : weight) (c : clause) (x : literal)
| Msres (w : Z) (pivot : literal) (first second : int)
| Split (w : Z) (x : literal) (id : int)
| NewLemma (c : clause) (hints : list hint)
| Core (w : Z) (hints : list hint)
| Imply (w : Z) (c : clause) (hints : list hint)
| Fold (receiver giver : int)
| Unit (ids : list int)
| Falsified (ids : list int)
| Amo (w : Z) (ids : list int)
| Define (c : clause)
| NewCounter (left right : side)
| Count (first i j : int)
| Move (w : Z) (first : int) (ids : list int)
| Assume (xs : list literal)
| EndScope
| Delete (ids : list int)
| Cutoff (bound : Z)
| Sum (divisor : Z) (premises : list (Z * int)) (axioms : list term)
| Objective (ids : list int)
| Clique (xs : list literal).

Definition take_step (st : state) (s : step) : option state :=
  let db := current st in
  match s with
  | ClassicMsres pivot v first w second => on_database st (classic_msres db pivot v first w second)
  | ClassicSplit w c x => on_database st (classic_split db w c x)
  | Msres w pivot first second => on_database st (msres db w pivot first second)
  | Split w x id => on_database st (split db w x id)
  | NewLemma c hints => on_database st (lemma db (upper st) c hints)
  | Core w hints => on_database st (core db w hints)
  | Imply w c hints => on_database st (imply db w c hints)
  | Fold receiver giver => on_database st (fold db receiver giver)
  | Unit ids => on_database st (unit db (upper st) ids)
  | Falsified ids => on_database st (falsified db ids)
  | Amo w ids => on_database st (amo db w ids)
  | Define c => define st c
  | NewCounter l r => new_counter st l r
  | Count first i j => count st first i j
  | Move w first ids => move st w first ids
  | Assume xs => Some (assume st xs)
  | EndScope => end_scope st
  | Delete ids => on_database st (delete db (first_own_id st) ids)
  | Cutoff bound => Some (tighten st bound)
  | Sum divisor premises axioms => on_database st (add_up db divisor premises axioms)
  | Objective ids => on_database st (objective db (upper st) ids)
  | Clique xs => on_database st (clique db xs)
  end.

Theorem take_step_sound st s : keeps_invariant st (take_step st s).
Proof.
  destruct s; cbn [take_step]; try simple apply on_database_sound;
    auto using classic_msres_sound, classic_split_sound, msres_sound, split_sound, lemma_sound, core_sound,
      imply_sound, fold_sound, unit_sound, falsified_sound, amo_sound, define_sound, new_counter_sound, count_sound,
      move_sound, assume_sound, end_scope_sound, delete_sound, add_up_sound, objective_sound, clique_sound.
  intros st' cost E. accepted. apply tighten_sound.
Qed.
