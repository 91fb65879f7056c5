"""The general algorithm: toss the coins, and then place the points one by one."""
