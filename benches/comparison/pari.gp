\\ Times PARI by the rule of timing.py. The caller sets TASK, INPUT, OUTPUT and BUDGET.

BATCH = 0.05;

timed(work) =
{
  my(calls = 1, spent = 0, best = oo, answer, start, seconds);
  print("ready");
  until (spent >= eval(getenv("BUDGET")) && best < oo,
    start = getwalltime();
    for (call = 1, calls, answer = work());
    seconds = (getwalltime() - start) / 1000.;
    spent += seconds;
    if (seconds < BATCH, calls *= 2, best = min(best, seconds / calls)));
  printf("time %.9f\n", best);
  answer;
}

\\ Writes the columns of x as the rows of one part of the answer.
save(part, x) =
{
  my(file = fileopen(Str(getenv("OUTPUT"), ".", part), "w"));
  filewrite(file, Str(#x, " ", matsize(x)[1]));
  for (j = 1, #x, filewrite(file, strjoin(x[, j], " ")));
  fileclose(file);
}

{
  my(a = Mat(readvec(getenv("INPUT"))~), task = getenv("TASK"), answer);
  if (task == "smith",
      answer = vecsort(select(d -> d, timed(() -> matsnf(a))));
      save(0, if (#answer, Mat(answer~), matrix(1, 1))),
    task == "transforms",
      answer = timed(() -> matsnf(a, 1));
      save(0, answer[1]~);
      save(1, answer[2]~),
    save(0, timed(() -> matkerint(a))));
}
quit;
