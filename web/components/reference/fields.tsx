import type { ComponentChildren, VNode } from "preact";
import { alternativesOf, type Field, type Schema } from "../../api/openapi.ts";

/** A description, in which backticks set off code. */
export function Prose({ text = "" }: { text?: string }): VNode {
  return <>{text.split("`").map((part, position) => (position % 2 ? <code key={position}>{part}</code> : part))}</>;
}

function either(choices: ComponentChildren[]): VNode {
  return <>{choices.flatMap((choice, position) => (position > 0 ? [" | ", choice] : [choice]))}</>;
}

export function schemaAnchor(name: string): string {
  return `schema-${name}`;
}

export function TypeName({ schema = {} }: { schema?: Schema }): VNode {
  const name = schema.$ref?.split("/").at(-1);
  if (name) return <a href={`#${schemaAnchor(name)}`}>{name}</a>;
  if (schema.allOf) return <TypeName schema={schema.allOf[0]} />;
  if (schema.enum) return either(schema.enum.map((value) => JSON.stringify(value)));
  const alternatives = alternativesOf(schema);
  if (alternatives.length > 0)
    return either(alternatives.map((part, position) => <TypeName key={position} schema={part} />));
  const { items, additionalProperties: values } = schema;
  const nameOf = (type: string): ComponentChildren => {
    if (type === "array") return ["list of ", <TypeName key="" schema={items} />];
    const isMap = type === "object" && typeof values === "object" && !schema.properties;
    return isMap ? [<TypeName key="" schema={values} />, " by name"] : type;
  };
  return either([schema.type ?? "any"].flat().map(nameOf));
}

export function Fields({ title, remark, fields }: { title?: string; remark?: string; fields: Field[] }): VNode | null {
  if (fields.length === 0) return null;
  return (
    <div>
      {title && <h3>{title}</h3>}
      {remark && (
        <p class="remark muted small">
          <Prose text={remark} />
        </p>
      )}
      <dl class="fields">
        {fields.map(({ name, note, schema, description }, position) => (
          <div key={position}>
            <dt>
              <code>{name}</code> <span class="muted small">{note}</span>
            </dt>
            <dd>
              {schema && (
                <span class="type">
                  <TypeName schema={schema} />
                </span>
              )}
              <Prose text={description} />
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
