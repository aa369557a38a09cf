import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { getOpenApi } from "../api/client.ts";
import { fieldsOf, type OpenApiDocument } from "../api/openapi.ts";
import { API_ROOT } from "../api/paths.ts";
import { Card } from "../components/card.tsx";
import { CopyButton } from "../components/copy-button.tsx";
import { useLoaded, useTitle } from "../components/hooks.ts";
import { Failure, Loading } from "../components/notice.tsx";
import { type Endpoint, EndpointCard, Verb } from "../components/reference/endpoint.tsx";
import { Fields, Prose, schemaAnchor, TypeName } from "../components/reference/fields.tsx";
import "../styles/reference.css";

const FIRST_CALL = `curl ${location.origin}${API_ROOT}/solves --data-binary '
maximize (3x + y + 1)/(x + 2) + x/(y + 1)
subject to
  x + 2y <= 6
  x, y >= 0'`;

function endpointsOf({ paths }: OpenApiDocument): Endpoint[] {
  return Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([verb, operation]) => ({
      anchor: `${verb}${path}`.replace(/[{}]/g, "").replace(/\W+/g, "-"),
      verb,
      path: path.replace(API_ROOT, ""),
      operation,
    })),
  );
}

function Reference({ api }: { api: OpenApiDocument }): VNode {
  const endpoints = endpointsOf(api);
  const schemas = Object.entries(api.components?.schemas ?? {}).sort(([a], [b]) => a.localeCompare(b));
  const keys = Object.values(api.components?.securitySchemes ?? {}).map(({ name, scheme, description }) => ({
    name: name ?? "Authorization",
    note: scheme ?? "header",
    description,
  }));
  // The browser looked for the anchor before the document had come.
  useEffect(() => document.getElementById(location.hash.slice(1))?.scrollIntoView(), []);
  return (
    <div class="reference">
      <nav aria-label="Contents">
        {endpoints.map(({ anchor, verb, path }) => (
          <a key={anchor} href={`#${anchor}`}>
            <Verb verb={verb} /> {path}
          </a>
        ))}
        <div class="type-links">
          {schemas.map(([name]) => (
            <a key={name} href={`#${schemaAnchor(name)}`}>
              {name}
            </a>
          ))}
        </div>
      </nav>
      <div class="page">
        <Card title="A first call" aside={<CopyButton label="Copy" text={() => FIRST_CALL} />}>
          <div class="padded stack">
            <pre>{FIRST_CALL}</pre>

            <Fields title="Keys" fields={keys} />
          </div>
        </Card>
        {endpoints.map((endpoint) => (
          <EndpointCard key={endpoint.anchor} endpoint={endpoint} />
        ))}
        {schemas.map(([name, schema]) => (
          <div key={name} id={schemaAnchor(name)}>
            <Card
              title={name}
              aside={
                <span class="type">
                  <TypeName schema={schema} />
                </span>
              }
            >
              <div class="padded stack">
                {schema.description && (
                  <p>
                    <Prose text={schema.description} />
                  </p>
                )}
                <Fields fields={fieldsOf(schema)} />
              </div>
            </Card>
          </div>
        ))}
      </div>
    </div>
  );
}

export function ReferencePage(): VNode {
  useTitle("API reference");
  const { value, error } = useLoaded(getOpenApi, []);
  return (
    <div class="page">
      <div class="heading">
        <h1>API reference</h1>
        <p>
          <Prose text={value?.info.description} /> Every path is under <code>{API_ROOT}</code>. This page is built from
          the <a href={`${API_ROOT}/openapi.json`}>OpenAPI document</a>.
        </p>
      </div>
      <Failure message={error} />
      {value ? <Reference api={value} /> : !error && <Loading />}
    </div>
  );
}
