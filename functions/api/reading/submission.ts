// What a request submits: a problem, its data and its options.

import { parseJson } from "../../formats/index.ts";
import { locate } from "../../formats/source.ts";
import { InputError, type InputFault } from "../../model/errors.ts";
import { TooLargeError } from "../../model/limits.ts";
import { Meter } from "../../model/meter.ts";
import { describeValue, Faults, isRecord, pathTo, requireShape } from "../../model/shape.ts";
import { checkStart } from "../../model/start.ts";
import { optionsFromText } from "../../model/validate-options.ts";
import { didYouMean, listOf, quote } from "../../model/wording.ts";
import { readingBytes, textBytes } from "../admission/estimates.ts";
import type { AppContext } from "../environment.ts";
import { type SolveOptions, solveOptionsSchema } from "../schemas.ts";
import { readBody } from "./body.ts";
import { type Member, membersOf } from "./envelope.ts";
import { type AdmittedModel, readModel } from "./model.ts";

export interface Submission extends AdmittedModel {
  name: string | null;
  options: SolveOptions;
}

/** What a body holds. */
interface BodyContents {
  text: string;
  options: SolveOptions;
  /** For a Problem within a request, where it starts in the body. */
  start?: number;
  data?: Member;
}

export const LONGEST_NAME = 1000;
const LONGEST_OPTIONS = 1_000_000;
const REQUEST_FIELDS = ["problem", "data", "options"];
const PROBLEM_FIELDS = ["name", "variables", "objective", "constraints", "quantities", "start"];

/** Runs `step` on a part of the body, and makes its faults point into the whole. */
function inPart<T>(body: string, start: number, field: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof TooLargeError) throw error;
    const origin = locate(body, start);
    const place = ({ message, path, line, column = 1 }: InputFault): InputFault => ({
      message,
      path: path ? `${field}${path.startsWith("[") ? "" : "."}${path}` : field,
      ...(line && { line: origin.line + line - 1, column: line === 1 ? origin.column + column - 1 : column }),
    });
    throw new InputError(
      error.errors.map((fault) => (/^(options\.|data\b)/.test(fault.path ?? "") ? fault : place(fault))),
    );
  }
}

function parseMember(body: string, { name, start, end }: Member): unknown {
  return inPart(body, start, name, () => parseJson(body.slice(start, end)));
}

function validateSolveOptions(value: unknown): SolveOptions {
  if (isRecord(value) && "background" in value)
    throw new InputError({ path: "options.background", message: "Put background=true in the query instead." });
  if (isRecord(value) && "data" in value)
    throw new InputError({ path: "options.data", message: 'Put data beside the options: {"problem": …, "data": …}.' });
  return requireShape(solveOptionsSchema, value, "options");
}

function optionsOf(c: AppContext, body: string, member?: Member): SolveOptions {
  if (!member) return {};
  if (member.end - member.start > LONGEST_OPTIONS)
    throw new TooLargeError({
      path: "options",
      message: "The options are over the limit of 1 MB. A larger start fits in a Problem object, as its own start.",
    });
  const need = textBytes(body) + readingBytes(body.slice(member.start, member.end));
  c.var.memory.resize(Math.max(need, c.var.memory.bytes), "Reading these options");
  return validateSolveOptions(parseMember(body, member) ?? {});
}

function checkFields(members: Member[], fields: string[]): void {
  const faults = new Faults();
  for (const [position, { name }] of members.entries()) {
    const hint = didYouMean(name, fields) || ` Send only ${listOf(fields, "and")}.`;
    if (!fields.includes(name)) faults.add(pathTo("", name), `Unknown field ${quote(name)}.${hint}`);
    else if (members.findIndex((other) => other.name === name) < position) faults.add(name, "Give this field once.");
  }
  faults.throwAny();
}

/** A body is `{problem, data, options}` or else a model file, which a bare Problem is too. */
function unwrap(c: AppContext, body: string): BodyContents {
  const members = membersOf(body) ?? [];
  const find = (wanted: string): Member | undefined => members.find(({ name }) => name === wanted);
  const problem = find("problem");
  const isBare = find("sense") || (!find("options") && (!members.length || PROBLEM_FIELDS.some(find)));
  if (!problem && isBare) return { text: body, options: {} };

  checkFields(members, REQUEST_FIELDS);
  const options = optionsOf(c, body, find("options"));
  const advice = "Write a Problem object, or the model's text in quotes";
  if (!problem) throw new InputError({ path: "problem", message: `This is missing. ${advice}.` });
  const { start, end } = problem;
  const data = find("data");
  if (body[start] === "{") return { text: body.slice(start, end).trimEnd(), options, start, data };

  const text = body[start] === "[" ? [] : parseMember(body, problem);
  // Storage is in UTF-8, which has no half of a surrogate pair.
  if (typeof text === "string") return { text: text.replace(/\p{Cs}/gu, "\ufffd"), options, data };
  throw new InputError({ path: "problem", message: `${advice}, not ${describeValue(text)}.` });
}

/** Null for no data, however that is spelled. */
function dataTextOf(body: string, member?: Member): string | null {
  const text = member ? body.slice(member.start, member.end).trimEnd() : "null";
  return /^(null|\{\s*\})$/.test(text) ? null : text;
}

export function wantsBackground(c: AppContext): boolean {
  const value = c.req.query("background") ?? "false";
  if (value === "true" || value === "false") return value === "true";
  throw new InputError({ path: "background", message: `Write true or false, not ${quote(value)}.` });
}

/** `name` and `fileName` are one parameter, by its short name and by the library's. */
function readQuery(c: AppContext): { options: SolveOptions; fileName?: string } {
  const query = new URL(c.req.url).searchParams;
  const take = (name: string): string | undefined => {
    const [value, second] = query.getAll(name);
    if (second !== undefined) throw new InputError({ path: `options.${name}`, message: "Give this option once." });
    query.delete(name);
    return value;
  };
  const [format, objective, parallelism] = ["format", "objective", "parallelism"].map(take);
  const [name, fileName] = ["name", "fileName", "background"].map(take);
  const reading = {
    ...(format !== undefined && { format }),
    ...(objective !== undefined && { objective }),
    ...(parallelism !== undefined &&
      validateSolveOptions({ parallelism: /^\d+$/.test(parallelism) ? Number(parallelism) : parallelism })),
  };
  return { options: { ...optionsFromText(query), ...reading }, fileName: name ?? fileName };
}

/** `curl -d @FILE` drops line ends, so that a model's first comment swallows the rest. */
function checkLineEnds(c: AppContext, body: string): void {
  const isForm = c.req.header("Content-Type") === "application/x-www-form-urlencoded";
  if (isForm && /^\s*[#\\*]/.test(body) && !/[\r\n]/.test(body))
    throw new InputError({
      message: "The body is one comment with no line end. Send a file with curl --data-binary @FILE, not -d.",
    });
}

/** Where the query and the body differ on an option, the body counts. */
function overruled(query: SolveOptions, body: SolveOptions): string[] {
  const names = Object.keys(query) as (keyof SolveOptions)[];
  return names
    .filter((name) => name in body && JSON.stringify(body[name]) !== JSON.stringify(query[name]))
    .map((name) => `The option ${name} is given in both the query and the body. The query's is not used.`);
}

/**
 * `complete` checks the options and fills them in, before any work is spent on the problem. Where `isTimed`,
 * reading counts against their `timeLimit`.
 */
export async function readSubmission(
  c: AppContext,
  complete: (options: SolveOptions) => SolveOptions = (options) => options,
  { isTimed } = { isTimed: false },
): Promise<Submission> {
  const query = readQuery(c);
  const body = await readBody(c);
  checkLineEnds(c, body.text);
  const { text, start, ...contents } = unwrap(c, body.text);
  const options = complete({ ...query.options, ...contents.options });

  const sources = { text, data: dataTextOf(body.text, contents.data) };
  const parseData = (): unknown => parseMember(body.text, contents.data as Member);
  const meter = isTimed ? new Meter({ timeLimit: options.timeLimit }) : undefined;
  const step = (): AdmittedModel => readModel(c, sources, { ...options, fileName: query.fileName }, parseData, meter);
  const model = start === undefined ? step() : inPart(body.text, start, "problem", step);
  if (!model.interruption) checkStart(model.problem, options.start);
  const name = (model.problem.name || query.fileName)?.slice(0, LONGEST_NAME) || null;
  const warnings = [...overruled(query.options, contents.options), ...body.warnings, ...model.warnings];
  return { ...model, warnings, name, options };
}

/** The options of a request that has no problem: in the query, or in a body of `{options}`, which wins. */
export async function readOptionsAlone(c: AppContext): Promise<SolveOptions> {
  const query = readQuery(c);
  const { text } = await readBody(c, true);
  const members = /^(\{\s*\})?$/.test(text.trim()) ? [] : membersOf(text);
  if (!members) throw new InputError({ message: 'Send JSON such as {"options": {"timeLimit": 300}}, or no body.' });
  checkFields(members, ["options"]);
  return { ...query.options, ...optionsOf(c, text, members[0]) };
}
