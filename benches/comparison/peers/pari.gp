\\ Times PARI by the protocol of timing.py. The caller sets TASK, RING, SIZE, INPUT and OUTPUT.

serve(work) =
{
  my(requests = fileopen("/dev/stdin"), line, answer, start);
  print("ready");
  while (line = filereadstr(requests),
    my(calls = eval(line));
    start = getwalltime();
    for (call = 1, calls, answer = work());
    printf("%.3f\n", (getwalltime() - start) / 1000.));
  answer;
}

\\ Writes the columns of m as the rows of one part of the answer.
save(part, m) =
{
  my(file = fileopen(Str(getenv("OUTPUT"), ".", part), "w"));
  my(text = e -> strjoin(strsplit(Str(e), " ")));
  filewrite(file, Str(#m, " ", matsize(m)[1]));
  for (j = 1, #m, filewrite(file, strjoin(if (variable(m[, j]), apply(text, m[, j]), m[, j]), " ")));
  fileclose(file);
}

save_row(v) = save(0, if (#v, Mat(v~), matrix(1, 1)));

\\ Reverses the rows and the columns, which turns PARI's Hermite form into the usual one.
flip(m) = my([r, c] = matsize(m)); matrix(r, c, i, j, m[r + 1 - i, c + 1 - j]);

\\ Scales a vector over Q(x) to one over Z[x].
whole(v) = v *= denominator(v); v / content(concat(apply(e -> Vec(e), v~)));

over_z(task, a) =
{
  my(b = a~, answer);
  if (task == "smith", save_row(vecsort(select(d -> d, serve(() -> matsnf(a))))),
    task == "transforms",
      answer = serve(() -> matsnf(a, 1));
      save(0, answer[1]~);
      save(1, answer[2]~),
    task == "hermite", b = flip(b); save(0, flip(serve(() -> mathnf(b)))),
    task == "lll", save(0, serve(() -> qflll(b, 3))),
    task == "rank", save_row([serve(() -> matrank(a))]),
    task == "determinant", save_row([serve(() -> matdet(a))]),
    task == "solve",
      my(left = a[, 1 .. #a - 1], right = a[, #a]);
      answer = serve(() -> matsolvemod(left, 0, right, 1));
      save(0, answer[2]);
      save(1, Mat(answer[1])),
    save(0, serve(() -> matkerint(a))));
}

\\ The invariant factors are those of a pencil xI - A.
over_qx(task, a) =
{
  if (task == "smith",
      my(constant = -subst(a, 'x, 0), factors = serve(() -> matfrobenius(constant, 1)));
      save_row(concat(vector(#a - #factors, i, 1), Vecrev(factors))),
    my(kernel = serve(() -> matker(a)));
    save(0, Mat(vector(#kernel, j, whole(kernel[, j])))));
}

{
  my(a = Mat(readvec(getenv("INPUT"))~), task = getenv("TASK"), size = eval(getenv("SIZE")));
  iferr(
    if (getenv("RING") == "Q[x]", over_qx(task, a),
      size, save(0, serve(() -> matkermod(a, size))),
      over_z(task, a)),
    fault, warning(fault); quit(1));
}
quit;
