(** Lines of bytes, their words, and decimal numerals. Both parsers use these. *)

From Coq Require Import Ascii String.
From Mscert Require Import Prelude.
Local Open Scope uint63_scope.

Notation bytes := (list int) (only parsing).

Definition bytes_of (s : string) : bytes :=
  map (fun c => of_Z (Z.of_N (N_of_ascii c))) (list_ascii_of_string s).
Notation "# s" := ltac:(let b := eval vm_compute in (bytes_of s%string) in exact b)
  (at level 0, s at level 0, only parsing).

Definition is_blank (b : int) : bool := (b =? 32) || (b - 9 <? 5).  (* Or 9 to 13: tab to carriage return. *)
Definition is_digit (b : int) : bool := b - 48 <? 10.
Definition lower_case (b : int) : int := if b - 65 <? 26 then b + 32 else b.

Fixpoint up_to_blank (line word : bytes) : bytes * bytes :=
  match line with
  | b :: rest => if is_blank b then (rev' word, rest) else up_to_blank rest (lower_case b :: word)
  | [] => (rev' word, [])
  end.

(** The first word, in lower case and empty if there is none, and what follows it. *)
Fixpoint first_word (line : bytes) : bytes * bytes :=
  match line with b :: rest => if is_blank b then first_word rest else up_to_blank line [] | [] => ([], []) end.

Definition words (line : bytes) : list bytes :=
  let finish word done := match word with [] => done | _ => rev' word :: done end in
  (fix split line word done :=
     match line with
     | [] => rev' (finish word done)
     | b :: rest =>
         if is_blank b then split rest [] (finish word done) else split rest (lower_case b :: word) done
     end) line [] [].

Fixpoint after_prefix (prefix word : bytes) : option bytes :=
  match prefix, word with
  | [], _ => Some word
  | p :: prefix, b :: word => require p =? b in after_prefix prefix word
  | _, [] => None
  end.

Definition starts_with (prefix word : bytes) : bool := if after_prefix prefix word then true else false.

Definition ten : Z := 10.
Definition digit_values : list Z := [0; 1; 2; 3; 4; 5; 6; 7; 8; 9]%Z.
Fixpoint pick (values : list Z) (i : int) : option Z :=
  match values with [] => None | v :: rest => if i =? 0 then Some v else pick rest (i - 1) end.

(** Digits alone, of any size and read exactly. *)
Definition natural (word : bytes) : option Z :=
  require negb (is_empty word) && (length_of word <=? 64) in
  let next n b := let? digit := pick digit_values (b - 48) in Some (Z.add (Z.mul ten n) digit) in
  fold_checked next word 0%Z.

Definition integer (word : bytes) : option Z :=
  require length_of word <=? 64 in
  match after_prefix #"-" word, after_prefix #"+" word with
  | Some digits, _ => option_map Z.opp (natural digits)
  | _, Some digits => natural digits
  | _, _ => natural word
  end.
