// The figures that the papers report. Values are kept as text, with the digits that were printed.

/** Jiao and Shang, Table 6.1: example, ε, value, iterations. */
export const JIAO_SHANG_EXAMPLES = [
  [1, 1e-2, "-4.84151", 2],
  [2, 1e-2, "-2.47143", 1],
  [3, 1e-6, "-1.90000", 1],
  [4, 1e-2, "1.62319", 47],
  [5, 1e-3, "2.86190", 4],
  [6, 1e-2, "-4.09070", 1],
  [7, 1e-4, "3.71092", 1],
  [8, 1e-6, "-3.00292", 23],
  [9, 1e-3, "4.91259", 16],
  [10, 1e-6, "-4.09070", 2],
  [11, 1e-6, "3.29167", 7],
  [12, 1e-4, "4.42857", 1],
];

/** Tables 6.2 to 6.5: test problem, (p, m, n), ε, and the least, mean and largest iterations over ten instances. */
export const JIAO_SHANG_RANDOM = [
  [1, "2,100,2000", 1e-2, [24, 30.1, 40]],
  [1, "2,100,3000", 1e-2, [23, 27.1, 31]],
  [1, "2,100,1000", 1e-6, [70, 168.1, 343]],
  [2, "10,100,300", 1e-3, [12, 17.5, 25]],
  [2, "15,100,300", 1e-3, [42, 87.3, 155]],
  [2, "6,100,300", 1e-6, [151, 335.3, 605]],
];

/** Kuno, Table 4.1: (p, m, n), and the mean branchings of trap, simp and orig over ten instances. */
export const KUNO_RANDOM = [
  ["4,40,60", 70.4, 78.4, 139.8],
  ["5,40,60", 154.4, 199.8, 358.8],
  ["4,80,100", 86.0, 89.0, 216.4],
];

/** Wang and Chu: the case, Table I's ε, value and iterations, and Table II's iterations with pruning and without. */
export const WANG_CHU_EXAMPLES = [
  ["wang-chu-1", 1e-9, "3.575", 1, 1, 1],
  ["jiao-shang-a06", 1e-9, "4.0907", 18, 9, 20],
  ["jiao-shang-a04", 1e-8, "1.623183358", 47, 31, 50],
  ["jiao-shang-a08", 1e-8, "3.00292", 50, 40, 77],
  ["jiao-shang-a11", 1e-6, "3.2917", 8, 8, 10],
  ["jiao-shang-a03", 1e-6, "1.9", 6, 5, 28],
  ["wang-chu-7", 1e-4, "5.0", 17, 19, 35],
];

/** Table III: (p, m, n), and the mean iterations over ten instances. */
export const WANG_CHU_RANDOM = [
  ["2,20,20", 1],
  ["5,20,20", 9.7],
  ["7,30,20", 18.8],
  ["10,30,20", 95.3],
];

/** Shen and Li, §3: the case, ε, value, iterations. */
export const SHEN_LI_EXAMPLES = [
  ["shen-li-1", 1e-9, "4.0907", 29],
  ["jiao-shang-a03", 1e-6, "-1.9", 32],
];
