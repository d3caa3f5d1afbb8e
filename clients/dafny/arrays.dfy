// Correct.
method Clear(a: array<int>)
  modifies a
  ensures forall k :: 0 <= k < a.Length ==> a[k] == 0
{
  var i := 0;
  while i < a.Length
    invariant 0 <= i <= a.Length
    invariant forall k :: 0 <= k < i ==> a[k] == 0
  {
    a[i] := 0;
    i := i + 1;
  }
}

// Lacks i < a.Length.
method Read(a: array<int>, i: int) returns (v: int)
  requires 0 <= i
{
  v := a[i];
}

// Lacks people != 0.
method Share(total: int, people: int) returns (each: int)
{
  each := total / people;
}
