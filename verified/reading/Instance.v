(** Which instance a file's bytes stand for. It reads plainly written files, one statement a line, and refuses
    every other spelling. No number is ever rounded or wrapped. *)

From Coq Require Import String.
From Mscert Require Import Prelude Clauses Bytes.

(** * Numbers *)

Definition variable_limit : int := 100000000.
Definition number_limit : Z := 2 ^ 63.
Definition total_limit : Z := 2 ^ 64 - 2.

(** The limit is tested after each digit, so the machine integer stays small. *)
Definition next_digit (v b : int) : option int :=
  (let v := 10 * v + (b - 48) in require is_digit b && (0 <? v) && (v <=? variable_limit) in Some v)%uint63.

Definition variable_in (word : bytes) : option int :=
  require negb (is_empty word) in fold_checked next_digit word 0%uint63.

(** [7] and [-7] in DIMACS files, [x7] and [~x7] in OPB. *)
Definition literal_in (plus minus word : bytes) : option literal :=
  match after_prefix minus word with
  | Some digits => let? v := variable_in digits in Some (v + v)%uint63
  | None => let? digits := after_prefix plus word in option_map literal_of (variable_in digits)
  end.
Definition dimacs_literal (word : bytes) := literal_in [] #"-" word.
Definition opb_literal (word : bytes) := literal_in #"x" #"~x" word.

Definition number_in (word : bytes) : option Z :=
  let? z := integer word in require Z.abs z <? number_limit in Some z.

Definition constraint_in (terms : list term) (relation degree : bytes) : option constraint :=
  let? degree := number_in degree in
  if same relation #">=" then Some (AtLeast terms degree)
  else if same relation #"<=" then Some (AtMost terms degree)
  else require same relation #"=" in Some (Exactly terms degree).

(** Reads each word of a list that is given backwards. *)
Definition each {A} (read : bytes -> option A) (backwards : list bytes) : option (list A) :=
  fold_checked (fun done word => let? x := read word in Some (x :: done)) backwards [].

(** * What has been read so far *)

Inductive layout :=
| Blank
| Headless               (* WCNF with no header *)
| Wcnf (top : option Z)
| Cnf
| Opb (goal : objective).

(** Both lists are backwards. *)
Record reading := { form : layout; read_clauses : list (weight * clause); read_constraints : list constraint }.

Definition nothing_read : reading := Build_reading Blank [] [].
Definition with_form (r : reading) form := Build_reading form (read_clauses r) (read_constraints r).
Definition with_clause (r : reading) c := Build_reading (form r) (c :: read_clauses r) (read_constraints r).
Definition with_constraint (r : reading) k := Build_reading (form r) (read_clauses r) (k :: read_constraints r).

(** * CNF and WCNF, also with PySAT's inequalities *)

Definition header_in (ws : list bytes) : option layout :=
  match ws with
  | kind :: variables :: clauses :: top =>
      let? _ := natural variables in
      let? _ := natural clauses in
      let weighted := same kind #"wcnf" || same kind #"wcnf+" in
      match top with
      | [] => if weighted then Some (Wcnf None) else require same kind #"cnf" || same kind #"cnf+" in Some Cnf
      | [top] => require weighted in let? top := natural top in Some (Wcnf (Some top))
      | _ => None
      end
  | _ => None
  end.

Fixpoint product_in (coefficient word : bytes) : option term :=
  match word with
  | [] => None
  | b :: rest =>
      if same [b] #"*"
      then let? k := number_in (rev' coefficient) in let? x := dimacs_literal rest in Some (k, x)
      else product_in (b :: coefficient) rest
  end.

(** [1 -2 3 <= 2], or with coefficients [w 5*1 4*-2 >= 3]. *)
Definition pysat_constraint (ws : list bytes) : option constraint :=
  let weighted := same (hd [] ws) #"w" in
  let read word := if weighted then product_in [] word else option_map (pair 1) (dimacs_literal word) in
  match rev' (if weighted then tl ws else ws) with
  | degree :: relation :: terms => let? terms := each read terms in constraint_in terms relation degree
  | _ => None
  end.

Definition clause_in (ws : list bytes) : option clause :=
  match rev' ws with last :: xs => require same last #"0" in each dimacs_literal xs | [] => None end.

(** What follows the weight. An inequality is hard: in CNF+ it needs no mark for that. *)
Definition statement (r : reading) (w : weight) (ws : list bytes) : option reading :=
  match clause_in ws, w, form r with
  | Some c, _, _ => Some (with_clause r (w, c))
  | None, hard, _ | None, _, Cnf => option_map (with_constraint r) (pysat_constraint ws)
  | None, _, _ => None
  end.

Definition dimacs_line (r : reading) (first : bytes) (rest : list bytes) : option reading :=
  if starts_with #"c" first then Some r
  else if same first #"p" then
    match r with Build_reading Headless [] [] => option_map (with_form r) (header_in rest) | _ => None end
  else if same first #"h" then statement r hard rest
  else match form r with
       | Cnf => statement r (soft 1) (first :: rest)
       | form =>
           let? w := natural first in
           if match form with Wcnf (Some top) => top <=? w | _ => false end then statement r hard rest
           else require w <? number_limit in statement r (soft w) rest
       end.

(** * Linear OPB *)

Definition is_semicolon (b : int) : bool := same [b] #";".

(** The words before the closing [;], backwards. *)
Definition opb_statement (ws : list bytes) : option (list bytes) :=
  match rev' ws with
  | last :: before =>
      let? word := after_prefix #";" (rev' last) in Some (if is_empty word then before else rev' word :: before)
  | [] => None
  end.

Fixpoint opb_terms (backwards : list bytes) (done : list term) : option (list term) :=
  match backwards with
  | [] => Some done
  | x :: k :: rest => let? x := opb_literal x in let? k := number_in k in opb_terms rest ((k, x) :: done)
  | _ => None
  end.

(** Until an objective is read the goal is [MaxSAT], of no clauses. *)
Definition opb_line (r : reading) (first : bytes) (rest : list bytes) : option reading :=
  if starts_with #"*" first then Some r
  else if same first #"min:" || same first #"max:" then
    match r with
    | Build_reading (Opb MaxSAT) _ [] =>
        let? ws := opb_statement rest in
        let? terms := opb_terms ws [] in
        Some (with_form r (Opb (if same first #"min:" then Minimise terms else Maximise terms)))
    | _ => None
    end
  else match opb_statement (first :: rest) with
       | Some (degree :: relation :: terms) =>
           let? terms := opb_terms terms [] in
           option_map (with_constraint r) (constraint_in terms relation degree)
       | _ => None
       end.

(** * Either: the first line that is not blank decides *)

Definition opens_opb (first line : bytes) : bool :=
  starts_with #"*" first || negb (starts_with #"c" first) && existsb is_semicolon line.

(** A carriage return ends a line for other readers, so one inside a comment could hide a clause. *)
Definition read_line (r : reading) (line : bytes) : option reading :=
  require negb (contains line 13) in
  match words line, form r with
  | [], _ => Some r
  | first :: rest, Blank =>
      if opens_opb first line then opb_line (with_form r (Opb MaxSAT)) first rest
      else dimacs_line (with_form r Headless) first rest
  | first :: rest, Opb _ => opb_line r first rest
  | first :: rest, _ => dimacs_line r first rest
  end.

Definition instance_read (minsat : bool) (r : reading) : option instance :=
  let? goal :=
    match form r with
    | Opb goal => require negb minsat in Some goal
    | _ => Some (if minsat then MinSAT else MaxSAT)
    end in
  require sum (fun c => match fst c with hard => 0 | soft w => w end) (read_clauses r) <=? total_limit in
  Some {| clauses := rev' (read_clauses r); constraints := rev' (read_constraints r); goal := goal |}.

Definition read_instance (minsat : bool) (lines : list bytes) : option instance :=
  let? r := fold_checked read_line lines nothing_read in instance_read minsat r.
