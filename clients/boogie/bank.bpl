type Account;
var balance: [Account]int;

// Correct.
procedure Deposit(account: Account, amount: int)
  requires 0 <= amount;
  modifies balance;
  ensures old(balance[account]) <= balance[account];
{
  balance[account] := balance[account] + amount;
}

// Lacks amount <= balance[account].
procedure Withdraw(account: Account, amount: int)
  modifies balance;
  ensures 0 <= balance[account];
{
  balance[account] := balance[account] - amount;
}

// Lacks from != to.
procedure Transfer(from: Account, to: Account, amount: int)
  modifies balance;
  ensures balance[to] == old(balance[to]) + amount;
{
  balance[from] := balance[from] - amount;
  balance[to] := balance[to] + amount;
}
