/** One thing wrong with the input. `line` and `column` count from 1; `path` reads like `variables[2].lower`. */
export interface InputFault {
  message: string;
  path?: string;
  line?: number;
  column?: number;
}

/** Bad input: a problem or options that cannot be read, or that lie outside what the chosen method solves. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly errors: InputFault[];

  constructor(faults: InputFault | InputFault[]) {
    const errors = [faults].flat();
    super(errors.map(describeFault).join("\n"));
    this.errors = errors;
  }
}

function describeFault({ message, path, line, column }: InputFault): string {
  const place = line === undefined ? "" : `line ${line}, column ${column ?? 1}: `;
  return `${place}${path ? `${path}: ` : ""}${message}`;
}
