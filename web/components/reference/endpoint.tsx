import type { VNode } from "preact";
import { type Field, fieldsOf, type Operation } from "../../api/openapi.ts";
import { Fields, Prose } from "./fields.tsx";

export interface Endpoint {
  anchor: string;
  verb: string;
  path: string;
  operation: Operation;
}

export function Verb({ verb }: { verb: string }): VNode {
  const tone = { get: "busy", delete: "bad" }[verb] ?? "good";
  return <span class={`badge verb ${tone}`}>{verb.toUpperCase()}</span>;
}

function parametersOf({ parameters = [] }: Operation): Field[] {
  return parameters.map(({ name, in: place, required, schema, description }) => ({
    name,
    note: required && place !== "path" ? `${place}, required` : place,
    schema,
    description: description ?? schema?.description,
  }));
}

function bodiesOf({ requestBody }: Operation): Field[] {
  return Object.entries(requestBody?.content ?? {}).flatMap(([type, { schema }]) => [
    { name: type, note: "", schema, description: schema?.description },
    ...fieldsOf(schema ?? {}),
  ]);
}

/** Every failure has the same body, which the list of types shows once. */
function answersOf({ responses }: Operation): Field[] {
  return Object.entries(responses).map(([status, { description, content = {} }]) => {
    const [type = "", body] = Object.entries(content)[0] ?? [];
    return Number(status) < 400
      ? { name: status, note: type, schema: body?.schema, description }
      : { name: status, note: "", description };
  });
}

export function EndpointCard({ endpoint: { anchor, verb, path, operation } }: { endpoint: Endpoint }): VNode {
  return (
    <section class="card" id={anchor}>
      <header>
        <h2>{operation.summary ?? path}</h2>
        <span class="row">
          <Verb verb={verb} /> <code>{path}</code>
        </span>
      </header>
      <div class="padded stack">
        {operation.description && (
          <p>
            <Prose text={operation.description} />
          </p>
        )}
        <Fields title="Body" remark={operation.requestBody?.description} fields={bodiesOf(operation)} />
        <Fields title="Parameters" fields={parametersOf(operation)} />
        <Fields title="Answers" fields={answersOf(operation)} />
      </div>
    </section>
  );
}
