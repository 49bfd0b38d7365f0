(** The words of a step. Nothing here needs trust: whatever step it returns is then checked. *)

From Coq Require Import String.
From Mscert Require Import Prelude Table Clauses Database Hints State Counters Inequalities Closing Steps Bytes.
Local Open Scope uint63_scope.

(** [Zero] is the word 0, which ends a list. [Other] is any other zero, or a number too large for an id. *)
Inductive token := Zero | Plus (n : int) | Minus (n : int) | Other (z : Z) | Word (w : bytes).

Definition machine_limit : Z := 2 ^ 62.

Definition token_of (word : bytes) : token :=
  if same word #"0" then Zero else
  match integer word with
  | Some z => if (z =? 0)%Z || (machine_limit <=? Z.abs z)%Z then Other z
              else if (0 <? z)%Z then Plus (of_Z z) else Minus (of_Z (- z))
  | None => Word word
  end.

Definition unusual (start : bytes) : token := token_of (fst (first_word start)).
Definition numeral (start : bytes) (minus : bool) (n : int) : token :=
  if n =? 0 then unusual start else if minus then Minus n else Plus n.

(** Plain numerals, which are nearly all of a certificate, are read as they pass. *)
Fixpoint tokens (line : bytes) : list token :=
  match line with
  | [] => []
  | b :: rest =>
      if b - 49 <? 9 then in_numeral line false (b - 48) rest
      else if b =? 45 then in_numeral line true 0 rest
      else if is_blank b then tokens rest
      else unusual line :: in_word rest
  end
with in_numeral (start : bytes) (minus : bool) (n : int) (line : bytes) : list token :=
  match line with
  | [] => [numeral start minus n]
  | b :: rest =>
      let longer := 10 * n + (b - 48) in
      if is_digit b && (n <? 400000000000000000) && negb (longer =? 0) then in_numeral start minus longer rest
      else if is_blank b then numeral start minus n :: tokens rest
      else unusual start :: in_word rest
  end
with in_word (line : bytes) : list token :=
  match line with [] => [] | b :: rest => if is_blank b then tokens rest else in_word rest end.

(** The library's conversion takes a step for each of 63 bits. *)
Definition small_values : table 0%Z :=
  fst (Z.iter 4096 (fun '(t, z) => (set t (of_Z z) z, Z.succ z)) (make 4096, 0%Z)).
Definition radix : Z := 4096.
Fixpoint in_chunks (chunks : nat) (n : int) : Z :=
  let low := get small_values (n land 4095) in
  match chunks with
  | S fewer => if n <? 4096 then low else Z.add (Z.mul radix (in_chunks fewer (n >> 12))) low
  | O => low
  end.
Definition to_number (n : int) : Z := in_chunks 5 n.

Definition number_in (t : token) : option Z :=
  match t with
  | Zero => Some 0%Z
  | Plus n => Some (to_number n)
  | Minus n => Some (- to_number n)%Z
  | Other z => Some z
  | Word _ => None
  end.

Definition between (least most : Z) (t : token) : option Z :=
  let? z := number_in t in require ((least <=? z) && (z <=? most))%Z in Some z.
Definition weight_in := between 1 max_sum.
Definition multiplier_in := between 1 (max_magnitude - 1).

Definition index_in (t : token) : option int :=
  match t with Plus n => Some n | Zero => Some 0 | Other z => require (z =? 0)%Z in Some 0 | _ => None end.
Definition positive_in (t : token) : option int := match t with Plus n => Some n | _ => None end.
Definition is_word (w : bytes) (t : token) : bool := match t with Word v => same v w | _ => false end.

Definition bits_in (word : bytes) : option (list bool) :=
  fold_checked (fun bits b => require b - 48 <? 2 in Some ((b =? 49) :: bits)) (rev' word) [].

(** A parser takes tokens off the front. *)
Definition parser (A : Type) := list token -> option (A * list token).

Definition one {A} (read : token -> option A) : parser A :=
  fun ts => match ts with t :: rest => let? x := read t in Some (x, rest) | [] => None end.

Fixpoint until {A} (is_end : token -> bool) (read : token -> option A) (done : list A) (ts : list token) :=
  match ts with
  | [] => None
  | t :: rest =>
      if is_end t then Some (rev' done, rest) else let? x := read t in until is_end read (x :: done) rest
  end.

Definition is_zero (t : token) : bool := match t with Zero => true | _ => false end.
Definition many {A} (read : token -> option A) : parser (list A) := until is_zero read [].

Fixpoint multiples (read : token -> option int) (done : list (Z * int)) (ts : list token) :=
  match ts with
  | Zero :: rest => Some (done, rest)
  | m :: t :: rest => let? m := multiplier_in m in let? x := read t in multiples read ((m, x) :: done) rest
  | _ => None
  end.

Definition finish (s : step) (ts : list token) : option step := require is_empty ts in Some s.
Notation "x <- p ;; q" := (fun ts => let? (x, rest) := p ts in q rest)
  (at level 100, p at next level, right associativity, only parsing).

(** What the meaning of a token depends on. *)
Record context := { st : state; version_2 : bool }.

Definition literal_in (c : context) (t : token) : option literal :=
  match t with
  | Plus v => require v <=? variables (st c) in Some (literal_of v)
  | Minus v => require v <=? variables (st c) in Some (v + v)
  | _ => None
  end.

Definition id_in (c : context) (t : token) : option int :=
  match t with
  | Plus id => Some id
  | Minus k => let next := next_id (current (st c)) in require version_2 c && (k <? next) in Some (next - k)
  | _ => None
  end.

Definition stating (c : context) (next : int) : parser Datatypes.unit :=
  one (fun t => require match t with Plus id => id =? next | _ => version_2 c && is_word #"+" t end in Some tt).
Definition new_id (c : context) := stating c (next_id (current (st c))).
Definition new_variable (c : context) : parser Datatypes.unit :=
  one (fun t => let? v := positive_in t in require v =? variables (st c) + 1 in Some tt).

Definition side_in (c : context) (t : token) : option side :=
  match t with
  | Word w => let? first := after_prefix #"#" w in option_map Counter (positive_in (token_of first))
  | _ => option_map Literal (literal_in c t)
  end.

Fixpoint hints_from (c : context) (done : list hint) (ts : list token) : option (list hint * list token) :=
  match ts with
  | [] => None
  | Zero :: rest => Some (rev' done, rest)
  | Word w :: t :: rest => require same w #"[" in let? x := literal_in c t in in_probe c done x [] rest
  | t :: rest => let? id := id_in c t in hints_from c (Cite id :: done) rest
  end
with in_probe (c : context) (done : list hint) (x : literal) (ids : list int) (ts : list token) :=
  match ts with
  | [] => None
  | Word w :: rest => require same w #"]" in hints_from c (Probe x (rev' ids) :: done) rest
  | t :: rest => let? id := id_in c t in in_probe c done x (id :: ids) rest
  end.

Definition a_weight := one weight_in.
Definition a_literal c := one (literal_in c).
Definition an_id c := one (id_in c).
Definition literals c := many (literal_in c).
Definition ids c := many (id_in c).
Definition hints c := hints_from c [].

Definition rules := list (bytes * (context -> list token -> option step)).

Definition version_1_rules : rules := [
  (#"lemma", fun c => _ <- new_id c ;; xs <- literals c ;; hs <- hints c ;; finish (NewLemma xs hs));
  (#"core", fun c => w <- a_weight ;; hs <- hints c ;; finish (Core w hs));
  (#"unit", fun c => is <- ids c ;; finish (Unit is));
  (#"assume", fun c => xs <- literals c ;; finish (Assume xs));
  (#"end", fun c => _ <- stating c (Scopes.first_own_id (st c)) ;; finish EndScope);
  (#"msres", fun c => _ <- new_id c ;; w <- a_weight ;; p <- a_literal c ;; a <- an_id c ;; b <- an_id c ;;
                      finish (Msres w p a b));
  (#"false", fun c => is <- ids c ;; finish (Falsified is));
  (#"amo", fun c => _ <- new_id c ;; w <- a_weight ;; is <- ids c ;; finish (Amo w is));
  (#"fold", fun c => a <- an_id c ;; b <- an_id c ;; finish (Fold a b));
  (#"delete", fun c => is <- ids c ;; finish (Delete is));
  (#"imply", fun c => _ <- new_id c ;; w <- a_weight ;; xs <- literals c ;; hs <- hints c ;;
                      finish (Imply w xs hs));
  (#"split", fun c => _ <- new_id c ;; w <- a_weight ;; x <- a_literal c ;; a <- an_id c ;;
                      finish (Split w x a));
  (#"define", fun c => _ <- new_id c ;; _ <- new_variable c ;; xs <- literals c ;; finish (Define xs));
  (#"counter", fun c => _ <- new_variable c ;; a <- one (side_in c) ;; b <- one (side_in c) ;;
                      finish (NewCounter a b));
  (#"count", fun c => _ <- new_id c ;; v <- one positive_in ;; i <- one index_in ;; j <- one index_in ;;
                      finish (Count v i j));
  (#"move", fun c => _ <- new_id c ;; w <- a_weight ;; v <- one positive_in ;; is <- ids c ;;
                      finish (Move w v is))].

Definition version_2_rules : rules := version_1_rules ++ [
  (#"sum", fun c => _ <- new_id c ;; d <- one multiplier_in ;; premises <- multiples (id_in c) [] ;;
                    axioms <- multiples (literal_in c) [] ;; finish (Sum d premises axioms));
  (#"objective", fun c => _ <- new_id c ;; is <- ids c ;; finish (Objective is));
  (#"clique", fun c => _ <- new_id c ;; xs <- literals c ;; finish (Clique xs));
  (#"cutoff", fun c => bound <- one (between 0 max_sum) ;; finish (Cutoff bound))].

Fixpoint named {A} (name : bytes) (table : list (bytes * A)) : option A :=
  match table with [] => None | (key, x) :: rest => if same key name then Some x else named name rest end.

Definition extended_step (c : context) (rule rest : bytes) : option step :=
  let? read := named rule (if version_2 c then version_2_rules else version_1_rules) in read c (tokens rest).

(** * The classic dialect *)

Definition is_mark (b : int) : bool := (b =? 60) || (b =? 124) || (b =? 62).
Definition spaced (line : bytes) : bytes :=
  fold_right (fun b rest => if is_mark b then 32 :: b :: 32 :: rest else b :: rest) [] line.

Definition mark (w : bytes) : parser Datatypes.unit := one (fun t => require is_word w t in Some tt).

Definition first_occurrences (c : clause) : clause :=
  if length_of (set_of c) =? length_of c then c
  else rev' (fold_left (fun seen x => if contains seen x then seen else x :: seen) c []).

Definition premise (c : context) (closer : bytes) : parser (weight * clause) :=
  w <- one (fun t => if is_word #"h" t then Some hard else option_map soft (weight_in t)) ;;
  xs <- until (is_word closer) (literal_in c) [] ;;
  (fun rest => Some ((w, first_occurrences xs), rest)).

Definition resolving (c : context) (allowed : literal -> bool) (first : weight * clause) :
  list token -> option step :=
  second <- premise c #">" ;;
  (fun rest =>
     let? pivot := List.find (fun x => allowed x && contains (snd second) (negation x)) (snd first) in
     finish (ClassicMsres pivot (fst first) (snd first) (fst second) (snd second)) rest).

Definition classic_step (c : context) (line : bytes) : option step :=
  let (rule, rest) := first_word (spaced line) in
  let? (_, ts) := mark #"<" (tokens rest) in
  let? (first, ts) := premise c #"|" ts in
  if same rule #"split"
  then (x <- a_literal c ;; _ <- mark #">" ;; finish (ClassicSplit (fst first) (snd first) x)) ts
  else require same rule #"msres" in
  if existsb (is_word #"|") ts
  then (p <- a_literal c ;; _ <- mark #"|" ;; resolving c (fun x => variable x =? variable p) first) ts
  else resolving c (fun _ => true) first ts.

(** * The closing lines *)

Definition claim_in (line : bytes) : option claim :=
  named (flat_map (cons 32) (words line))
    [(#" optimum found", OptimumFound); (#" satisfiable", Satisfiable);
     (#" unsatisfiable", NoModel); (#" unknown", Unknown)].

Definition closing_line (kind rest : bytes) (lines : closing) : option closing :=
  let (s, o, v) := lines in
  if same kind #"s" then if s then None else let? s := claim_in rest in Some (Build_closing (Some s) o v)
  else if same kind #"o" then
    match o, words rest with
    | None, [w] => let? o := integer w in Some (Build_closing s (Some o) v)
    | _, _ => None
    end
  else require same kind #"v" in
    if v then None else
    let? v := bits_in (rev' (fold_left (fun kept b => if is_blank b then kept else b :: kept) rest [])) in
    Some (Build_closing s o (Some v)).
