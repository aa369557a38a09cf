/** Its optimum is 1.75, at x = 2 and y = 0: the first ratio rises with x, and the second falls with y. */
export const MODEL = `# Two plants
maximize (x + 1)/(x + 2) + 1/(y + 1)
subject to
  budget: x + y <= 2
  x, y >= 0
`;

export const PROBLEM = {
  name: "One ratio",
  sense: "max",
  variables: [{ name: "x", lower: 0, upper: 2 }],
  objective: {
    ratios: [{ numerator: { coefficients: [1], constant: 1 }, denominator: { coefficients: [1], constant: 2 } }],
  },
};

/** Dense ratios over Ax <= 10, x >= 0. */
export function denseProblem(ratios, rows, variables) {
  let state = 1;
  const draw = () => {
    state = (state * 48271) % 2147483647;
    return Math.ceil((state / 2147483647) * 1e5) / 1e4;
  };
  const times = (length, make) => Array.from({ length }, (_, position) => make(position));
  const side = () => ({ coefficients: times(variables, draw), constant: draw() });
  return {
    sense: "min",
    variables: times(variables, (position) => ({ name: `x${position}`, lower: 0 })),
    objective: { ratios: times(ratios, () => ({ numerator: side(), denominator: side() })) },
    constraints: times(rows, () => ({ coefficients: times(variables, draw), upper: 10 })),
  };
}
