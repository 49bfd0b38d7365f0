(** A total map from machine integers, made of primitive arrays.

    Low indices are in one flat array. Higher ones are in pages that are made when first written and can be
    released, because one array holds at most 4,194,303 entries. From 2^31 on they are in a list.

    The arrays are persistent. An old version stays valid, and going back to it undoes the writes since: that is
    how a walk over hints is retracted and a scope is closed. Only going back and forth is slow. *)

From Coq Require Import PArray.
From Mscert Require Import Prelude.
Local Open Scope uint63_scope.

Section Lazy.
  (** An array that has not the expected size stands for one of blanks. *)
  Context {A : Type} (size : int) (blank : A).
  Definition read (cells : array A) (i : int) : A := if PArray.length cells =? size then cells.[i] else blank.
  Definition write (cells : array A) (i : int) (v : A) : array A :=
    (if PArray.length cells =? size then cells else PArray.make size blank).[i <- v].

  Lemma read_write cells i v j : size <=? max_length = true -> i <? size = true ->
    read (write cells i v) j = if i =? j then v else read cells j.
  Proof.
    intros fits inside. unfold read, write. rewrite length_set.
    destruct (PArray.length cells =? size) eqn:sized; rewrite ?sized, ?length_make, ?fits, ?eqb_refl;
      destruct (eqbP i j) as [<-%to_Z_inj|].
    - apply get_set_same. lia.
    - apply get_set_other. congruence.
    - apply get_set_same. now rewrite length_make, fits.
    - rewrite get_set_other by congruence. apply get_make.
  Qed.
End Lazy.

Notation page_size := 4096 (only parsing).
Notation page_count := 524288 (only parsing).
Definition page_of (i : int) : int := i >> 12.
Definition place_of (i : int) : int := i - (page_of i) << 12.

Record table {A : Type} (blank : A) := {
  size : int;
  near : array A;
  pages : array (option (array A));
  beyond : list (int * A);
  size_is_length : PArray.length near = size }.
Arguments size {A blank}. Arguments near {A blank}. Arguments pages {A blank}.
Arguments beyond {A blank}. Arguments size_is_length {A blank}.

Section Operations.
  Context {A : Type} {blank : A}.
  Implicit Types (t : table blank) (i j : int) (v : A).

  Definition make (size : int) : table blank :=
    let near := PArray.make size blank in
    {| size := PArray.length near; near := near; pages := PArray.make 0 None; beyond := [];
      size_is_length := eq_refl |}.

  Definition page t i := read page_count None (pages t) (page_of i).
  Definition with_page t i p : table blank :=
    {| pages := write page_count None (pages t) (page_of i) p; beyond := beyond t;
       size_is_length := size_is_length t |}.

  Fixpoint search (l : list (int * A)) i : A :=
    match l with [] => blank | (j, v) :: rest => if j =? i then v else search rest i end.

  Definition get_far t i : A :=
    if page_of i <? page_count then
      match page t i with Some cells => read page_size blank cells (place_of i) | None => blank end
    else search (beyond t) i.

  Definition get t i : A := if i <? size t then (near t).[i] else get_far t i.

  Definition set t i v : table blank :=
    if i <? size t then
      {| near := (near t).[i <- v]; pages := pages t; beyond := beyond t;
         size_is_length := eq_trans (length_set _ _ _ _) (size_is_length t) |}
    else if page_of i <? page_count then
      let cells := match page t i with Some cells => cells | None => PArray.make 0 blank end in
      with_page t i (Some (write page_size blank cells (place_of i) v))
    else {| pages := pages t; beyond := (i, v) :: beyond t; size_is_length := size_is_length t |}.

  Lemma get_make size i : get (make size) i = blank.
  Proof.
    unfold get, get_far, page, read; cbn [make near pages beyond search].
    rewrite !get_make, length_make.
    now destruct (page_of i <? page_count); match goal with |- (if ?c then _ else _) = _ => destruct c end.
  Qed.

  Lemma page_with_page t i p j : page_of i <? page_count = true ->
    page (with_page t i p) j = if page_of i =? page_of j then p else page t j.
  Proof. now apply read_write. Qed.

  Lemma place_spec i : (φ (place_of i) < 4096 /\ φ i = 4096 * φ (page_of i) + φ (place_of i))%Z.
  Proof. unfold place_of, page_of. zify. change (2 ^ 12)%Z with 4096%Z in *. lia. Qed.

  Lemma get_set t i v j : get (set t i v) j = if i =? j then v else get t j.
  Proof.
    unfold set. pose proof (size_is_length t). pose proof (place_spec i). pose proof (place_spec j).
    destruct (i <? size t) eqn:?; [|destruct (page_of i <? page_count) eqn:paged]; unfold get, get_far.
    - cbn [size near]. destruct (eqbP i j) as [<-%to_Z_inj|].
      + rewrite Heqb. apply get_set_same. congruence.
      + now rewrite get_set_other by congruence.
    - rewrite page_with_page by assumption. cbn [with_page size near beyond].
      destruct (j <? size t) eqn:?; [now replace (i =? j) with false by lia|].
      destruct (eqbP (page_of i) (page_of j)) as [same%to_Z_inj|]; [|now replace (i =? j) with false by lia].
      unfold page. rewrite <- same, paged, read_write by (reflexivity || lia).
      replace (place_of i =? place_of j) with (i =? j) by lia.
      destruct (read _ None _ _); [reflexivity|]. unfold read. now rewrite length_make.
    - cbn [size near beyond search].
      destruct (eqbP i j) as [<-%to_Z_inj|]; [now rewrite Heqb, paged|reflexivity].
  Qed.

  (** Makes the page of [i] now, so that writes that are later undone need not make it each time. *)
  Definition reserve t i : table blank :=
    if i <? size t then t else match page t i with Some _ => t | None => set t i (get t i) end.

  Lemma get_reserve t i j : get (reserve t i) j = get t j.
  Proof.
    unfold reserve. destruct (i <? size t), (page t i); try reflexivity.
    rewrite get_set. now destruct (eqbP i j) as [<-%to_Z_inj|].
  Qed.

  (** The same map in arrays of its own, whose writes no older version has to remember. *)
  Definition detach t : table blank :=
    {| near := copy (near t); pages := copy (pages t); beyond := beyond t;
       size_is_length := eq_trans (length_copy _ _) (size_is_length t) |}.

  Lemma get_detach t i : get (detach t) i = get t i.
  Proof.
    unfold get, get_far, page, read; cbn [detach size near pages beyond]. now rewrite !get_copy, length_copy.
  Qed.

  Fixpoint every (bits : nat) (test : int -> bool) (prefix : int) : bool :=
    match bits with
    | O => test prefix
    | S bits => every bits test (prefix + prefix) && every bits test (prefix + prefix + 1)
    end.

  (** Frees the page of [i] if all of it is vacant. The scan spreads from [i], so it soon meets a neighbour. *)
  Definition release (vacant : A -> bool) t i : table blank :=
    match page t i with
    | Some cells =>
        if (page_of i <? page_count) && every 12 (fun j => vacant cells.[place_of i lxor j]) 0
        then with_page t i None else t
    | None => t
    end.

  Lemma get_release vacant t i j : get (release vacant t i) j = get t j \/ get (release vacant t i) j = blank.
  Proof.
    unfold release. destruct (page t i); auto. destruct (page_of i <? page_count) eqn:paged; auto.
    destruct (every _ _ _); auto. unfold andb, get, get_far. rewrite page_with_page by assumption.
    cbn [with_page size near beyond].
    destruct (j <? size t), (page_of j <? page_count), (page_of i =? page_of j); auto.
  Qed.

  Definition all (P : A -> Prop) t : Prop := forall i, P (get t i).

  Lemma all_make (P : A -> Prop) size : P blank -> all P (make size).
  Proof. intros ? i. now rewrite get_make. Qed.

  Lemma all_set (P : A -> Prop) t i v : all P t -> P v -> all P (set t i v).
  Proof. intros ? ? j. rewrite get_set. now destruct (i =? j). Qed.
End Operations.

#[global] Arguments get : simpl never.
#[global] Arguments set : simpl never.
#[global] Arguments make : simpl never.
#[global] Arguments release : simpl never.
