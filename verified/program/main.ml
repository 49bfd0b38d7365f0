(* Moves bytes to the extracted checker and prints its verdict. Each call of [fold_lines] is the [fold_checked]
   of [read_instance] or [check], over a file instead of a list. *)

open Checker

let fail code message =
  prerr_endline message;
  exit code

let bytes_of line =
  let rec from i rest = if i < 0 then rest else from (i - 1) (Uint63.of_int (Char.code line.[i]) :: rest) in
  from (String.length line - 1) []

(* [Error n] if line [n] is refused, or [finish] refuses at the last line. *)
let fold_lines path take start finish =
  let channel = if path = "-" then stdin else open_in_bin path in
  let rec from number state =
    match input_line channel with
    | exception End_of_file -> Stdlib.Option.to_result ~none:(`End (max 1 number)) (finish state)
    | line -> (
        match take state (bytes_of line) with
        | Some state -> from (number + 1) state
        | None -> Error (`Line (number + 1)))
  in
  from 0 start

let or_fail code path ~line ~ending = function
  | Ok result -> result
  | Error (`Line number) -> fail code (Printf.sprintf "%s:%d: %s" path number line)
  | Error (`End number) -> fail code (Printf.sprintf "%s:%d: %s" path number ending)

let report instance verdict =
  let number = Big_int_Z.string_of_big_int in
  let maximising = match instance.goal with Maximise _ -> true | _ -> false in
  let worst = if maximising then "-inf" else "inf" in
  let print_model model =
    let count = Int64.to_int (Uint63.to_int64 (last_variable instance)) in
    print_endline ("v " ^ String.init count (fun i -> if model (Uint63.of_int (i + 1)) then '1' else '0'))
  in
  let bounds limit value =
    let low, high = if maximising then (value, limit) else (limit, value) in
    Printf.printf "s VERIFIED BOUNDS %s %s\n" low high;
    3
  in
  match verdict with
  | Optimum (value, model) -> print_model model; print_endline ("s VERIFIED OPTIMUM " ^ number value); 0
  | Bounds (limit, value, model) -> print_model model; bounds (number limit) (number value)
  | Limit limit -> bounds (number limit) worst
  | InfiniteLimit -> bounds worst worst
  | Unsatisfiable -> print_endline "s VERIFIED UNSATISFIABLE"; 0

let run minsat instance_path certificate_path =
  let instance =
    fold_lines instance_path read_line nothing_read (instance_read minsat)
    |> or_fail 2 instance_path
         ~line:"the verified checker reads only plainly written instances, with one whole statement a line"
         ~ending:"the soft weights sum to 2^64 - 1 or more, or --minsat was given for OPB"
  in
  let verdict = fold_lines certificate_path (take_line instance) AtStart (conclude instance) in
  if Result.is_error verdict then print_endline "s NOT VERIFIED";
  or_fail 1 certificate_path verdict ~line:"the verified checker rejects this line"
    ~ending:"the closing lines are missing, or claim what the steps do not prove"
  |> report instance

let () =
  Gc.set { (Gc.get ()) with space_overhead = 200 };
  try
    match List.tl (Array.to_list Sys.argv) with
    | [ instance; certificate ] -> exit (run false instance certificate)
    | [ "--minsat"; instance; certificate ] -> exit (run true instance certificate)
    | _ -> fail 2 "usage: ms-checker-verified [--minsat] INSTANCE CERTIFICATE"
  with
  | Sys_error message -> fail 2 message
  | Out_of_memory -> fail 1 "out of memory"
  | Stack_overflow -> fail 1 "out of stack for a very long line: raise `ulimit -s`"
