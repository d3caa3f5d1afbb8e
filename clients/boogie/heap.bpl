// Boogie's axioms for these maps contradict each other, but not by way of their triggers.
// A solver that goes beyond the triggers would verify both procedures.
type Field a;
const unique size: Field int;
const unique open: Field bool;
var heap: <a>[int, Field a]a;

procedure Write(p: int, q: int)
  modifies heap;
{
  heap[p, size] := 1;
  heap[p, open] := true;
  assert heap[p, size] == 1;
  assert heap[q, size] == 1;
}

procedure Shift(m: [int]int)
{
  assert (lambda i: int :: m[i] + 1)[3] > m[3];
  assert m[3] > 0;
}
