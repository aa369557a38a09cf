// What a program can rely on, as lists of facts. fixtures/ has those of each release, and is never edited.
import first from "./fixtures/0.1.0.json";
import second from "./fixtures/4d4641b.json";

export const RELEASES = [
  { commit: "205e62d", programs: [], ...first },
  { commit: "4d4641b", ...second },
];

function schemaFacts(path, schema) {
  if (typeof schema !== "object") return [];
  const fields = Object.entries(schema.properties ?? {});
  return [
    ...(schema.enum ?? []).map((value) => `${path} = ${value}`),
    ...fields.flatMap(([name, field]) => [`${path}.${name}`, ...schemaFacts(`${path}.${name}`, field)]),
    ...schemaFacts(`${path}[]`, schema.items),
    ...[...(schema.anyOf ?? []), ...(schema.oneOf ?? []), ...(schema.allOf ?? [])].flatMap((each) =>
      schemaFacts(path, each),
    ),
  ];
}

/** Each route with its parameters and statuses, and each field of each schema with its values. */
export function apiFacts({ paths, components }) {
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], responses }]) =>
      [...parameters.map(({ name }) => name), ...Object.keys(responses)].map((part) => `${method} ${path}: ${part}`),
    ),
  );
  return [...routes, ...Object.entries(components.schemas).flatMap(([name, schema]) => schemaFacts(name, schema))];
}

/** The path of each field that a value has. */
export function fieldsOf(value, path = "result") {
  if (typeof value !== "object" || value === null) return [];
  if (Array.isArray(value)) return fieldsOf(value[0], `${path}[]`);
  return Object.entries(value).flatMap(([name, field]) => [`${path}.${name}`, ...fieldsOf(field, `${path}.${name}`)]);
}

export function flagsIn(help) {
  return help.match(/(?<=^ {2}(-\w, )?)--[\w-]+( <)?/gm).map((flag) => flag.replace(" <", " VALUE"));
}

/** The names of values and types that a declaration file exports. */
export function exportsIn(declarations) {
  const listed = [...declarations.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, names]) =>
    names.match(/\w+(?=\s*(,|$))/g),
  );
  return [...listed, ...declarations.match(/(?<=^export (declare )?(type|interface|function|const|class) )\w+/gm)];
}

/** Between them, their results have every field filled. */
export const MODELS = [
  "maximize (x + 1)/(x + 2)\nsubject to\n  budget: x + y <= 2\n  x, y >= 0",
  "maximize x\nsubject to\n  budget: x + y <= 2\n  x, y >= 3",
];
