/** The parts of OpenAPI 3.1 that the reference page shows. */
export interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  enum?: unknown[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
}

interface Body {
  description?: string;
  content?: Record<string, { schema?: Schema }>;
}

export interface Operation {
  summary?: string;
  description?: string;
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema?: Schema }[];
  requestBody?: Body;
  responses: Record<string, Body>;
}

export interface OpenApiDocument {
  info: { title: string; version: string; description?: string };
  paths: Record<string, Record<string, Operation>>;
  components?: {
    schemas?: Record<string, Schema>;
    securitySchemes?: Record<string, { name?: string; scheme?: string; description?: string }>;
  };
}

export interface Field {
  name: string;
  /** Such as "query, required". */
  note: string;
  schema?: Schema;
  description?: string;
}

export function alternativesOf(schema: Schema): Schema[] {
  return schema.anyOf ?? schema.oneOf ?? [];
}

/** An object's fields, followed each by those of the unnamed objects inside it, as `stats.nodes` or `ratios[].name`. */
export function fieldsOf(schema: Schema, prefix = ""): Field[] {
  const own = Object.entries(schema.properties ?? {}).flatMap(([name, field]) => [
    {
      name: prefix + name,
      note: schema.required?.includes(name) ? "" : "optional",
      schema: field,
      description: field.description ?? field.allOf?.find((part) => part.description)?.description,
    },
    ...fieldsOf(field, `${prefix}${name}.`),
    ...fieldsOf(field.items ?? {}, `${prefix}${name}[].`),
  ]);
  const parts = [...alternativesOf(schema), ...(schema.allOf ?? [])];
  return [...own, ...parts.flatMap((part) => fieldsOf(part, prefix))];
}
