// Two of the three assertions fail, each on one branch alone.
procedure Branches(x: int) returns (y: int)
{
  if (x < 0) {
    y := -x;
    assert 0 < y;
  } else if (x < 10) {
    y := x;
    assert 0 < y;
  } else {
    y := x - 10;
    assert y < 100;
  }
}

// The invariant holds on entry, but a round of the loop breaks it.
procedure Count(n: int) returns (i: int)
  requires 0 <= n;
{
  i := 0;
  while (i < n)
    invariant i <= n;
  {
    i := i + 2;
  }
}

function size(int): int;
axiom (forall k: int :: {size(k)} 0 <= size(k));

procedure Take(n: int);
  requires 0 <= n;

// The axiom proves the first call's precondition, but not the second's.
procedure Calls(k: int)
{
  call Take(size(k));
  call Take(size(k) - 1);
}
