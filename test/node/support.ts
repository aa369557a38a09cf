/** Many ratios whose denominators vary widely, which no search finishes soon. */
export function hardModel() {
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return 1 + (state % 99);
  };
  const names = Array.from({ length: 60 }, (_, at) => `x${at}`);
  const sum = () => `(${names.map((name) => `${random()} ${name}`).join(" + ")} + 1)`;
  const ratios = Array.from({ length: 60 }, () => `${sum()}/${sum()}`);
  return `minimize ${ratios.join(" + ")}\nsubject to\n${names.join(" + ")} >= 1\n0 <= ${names.join(", ")} <= 1\n`;
}
