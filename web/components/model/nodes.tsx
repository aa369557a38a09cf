// The nodes of the language's syntax tree as MathML. A list of pieces may break between any two.
import type { VNode } from "preact";
import { type Clause, type NodeOf, type Syntax, ungrouped } from "../../../functions/formats/ratio/syntax/tree.ts";
import { abridged } from "../../reading/outline.ts";
import { Call, Fenced, Infix, listed, MINUS, Name, Word } from "./formula.tsx";

/** `text` is the model's, where a number has the spelling that its author gave it. */
interface NodeProps<Shown = Syntax> {
  node: Shown;
  text: string;
}

const SIGNS: Record<string, string> = {
  "==": "=",
  "!=": "≠",
  "<=": "≤",
  "=<": "≤",
  ">=": "≥",
  "=>": "≥",
  in: "∈",
  "not in": "∉",
};

export function Relation({ sign }: { sign: string }): VNode {
  return <Infix sign={SIGNS[sign.toLowerCase()] ?? sign} />;
}

export function nodeList(nodes: Syntax[], text: string): VNode[] {
  return abridged(nodes, null).map((node, position) =>
    node ? <Whole key={position} node={node} text={text} /> : <mi key={position}>…</mi>,
  );
}

export function clausePieces(clauses: Clause[], text: string): VNode[] {
  return listed(
    clauses.map((clause, position) =>
      clause.kind === "if" ? (
        <Whole key={position} node={clause.condition} text={text} />
      ) : (
        <mrow key={position}>
          <Name name={clause.index} />
          <Relation sign="in" />
          <Whole node={clause.set} text={text} />
        </mrow>
      ),
    ),
  );
}

export function Indexed({ indices, text, children }: { indices?: Syntax[]; text: string; children: VNode }): VNode {
  if (!indices) return children;
  return (
    <msub>
      {children}
      <mrow>{listed(nodeList(indices, text))}</mrow>
    </msub>
  );
}

/** Σ, or min, max or mean, with what it runs over beneath it. */
function Aggregate({ node: { name }, over, text }: NodeProps<NodeOf<"call">> & { over: Syntax }): VNode {
  const body = over.kind === "each" ? over.body : over;
  const inner = <Whole node={body} text={text} />;
  const sign =
    name === "sum" ? (
      <mo class="sigma" lspace="0" rspace="0">
        ∑
      </mo>
    ) : (
      <mi>{name}</mi>
    );
  return (
    <mrow>
      {over.kind === "each" ? (
        <munder>
          {sign}
          <mrow>{clausePieces(over.clauses, text)}</mrow>
        </munder>
      ) : (
        sign
      )}
      <mspace width="0.25em" />
      {body.kind === "sum" ? <Fenced>{inner}</Fenced> : inner}
    </mrow>
  );
}

const isAggregate = (node: Syntax): boolean =>
  node.kind === "call" && node.arguments.length === 1 && (node.name === "sum" || node.arguments[0].kind === "each");

/** Σ reaches to the end of its product, so it is fenced where a factor or an exponent follows. */
function Closed({ node, text }: NodeProps): VNode {
  const whole = <Whole node={node} text={text} />;
  return isAggregate(node) ? <Fenced>{whole}</Fenced> : whole;
}

function Product({ node, text }: NodeProps<NodeOf<"product">>): VNode {
  const factors = [{ operator: "*", node: node.first }, ...node.factors];
  const [above, below] = ["*", "/"].map((sign) =>
    factors.filter(({ operator }) => operator === sign).map(({ node }) => node),
  );
  const line = (nodes: Syntax[]): VNode => (
    <mrow>
      {nodes.map((factor, position) => (
        <mrow key={position}>
          {position > 0 && <Infix sign="·" />}
          {position < nodes.length - 1 ? (
            <Closed node={factor} text={text} />
          ) : (
            <Whole node={nodes.length === 1 ? ungrouped(factor) : factor} text={text} />
          )}
        </mrow>
      ))}
    </mrow>
  );
  if (below.length === 0) return above.length === 1 ? <Whole node={node.first} text={text} /> : line(above);
  return (
    <mfrac>
      {line(above)}
      {line(below)}
    </mfrac>
  );
}

function joined(operands: Syntax[], text: string, between: (position: number) => VNode): VNode {
  return (
    <mrow>
      {operands.map((operand, position) => (
        <mrow key={position}>
          {position > 0 && between(position - 1)}
          <Whole node={operand} text={text} />
        </mrow>
      ))}
    </mrow>
  );
}

export function Whole({ node, text }: NodeProps): VNode {
  const part = (inner: Syntax): VNode => <Whole node={inner} text={text} />;
  switch (node.kind) {
    case "name":
      return <Name name={node.name} />;
    case "text":
      return <mtext>“{node.text}”</mtext>;
    case "infinity":
      return <mn>{node.sign < 0 && MINUS}∞</mn>;
    case "group":
      return <Fenced>{part(node.inner)}</Fenced>;
    case "sum":
      return <mrow>{nodePieces(node, text)}</mrow>;
    case "product":
      return <Product node={node} text={text} />;
    case "power":
      return (
        <msup>
          <Closed node={node.base} text={text} />
          {part(ungrouped(node.exponent))}
        </msup>
      );
    case "call":
      if (isAggregate(node)) return <Aggregate node={node} over={node.arguments[0]} text={text} />;
      return <Call name={node.name} parts={nodeList(node.arguments, text)} />;
    case "each":
      return (
        <mrow>
          {part(node.body)}
          <Word text="for" />
          {clausePieces(node.clauses, text)}
        </mrow>
      );
    case "index":
      return (
        <Indexed indices={node.indices} text={text}>
          {part(node.target)}
        </Indexed>
      );
    case "field":
      return (
        <mrow>
          {part(node.target)}
          <mtext>.{node.heading}</mtext>
        </mrow>
      );
    case "list":
      return <Fenced marks={node.braces ? "{}" : "[]"}>{listed(nodeList(node.items, text))}</Fenced>;
    case "range":
      return joined([node.from, node.to], text, () => <Infix sign="…" />);
    case "comparison":
      return joined(node.operands, text, (position) => <Relation sign={node.signs[position]} />);
    case "logic":
      if (node.operator !== "not") return joined(node.operands, text, () => <Word text={node.operator} />);
      return (
        <mrow>
          <Word text="not" />
          {part(node.operands[0])}
        </mrow>
      );
    default:
      return <mn>{text.slice(node.start, node.end).replace(/[⁰¹²³⁴-⁹⁻]/g, (raised) => raised.normalize("NFKC"))}</mn>;
  }
}

export function nodePieces(node: Syntax, text: string): VNode[] {
  if (node.kind !== "sum") return [<Whole key="" node={node} text={text} />];
  return abridged(node.terms, null).map((term, position) => {
    const isNegative = term !== null && term.sign < 0;
    return (
      <mrow key={position}>
        {position > 0 ? <Infix sign={isNegative ? MINUS : "+"} /> : isNegative && <mo rspace="0">{MINUS}</mo>}
        {term ? <Whole node={term.node} text={text} /> : <mi>⋯</mi>}
      </mrow>
    );
  });
}
