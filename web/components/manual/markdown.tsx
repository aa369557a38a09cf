import { lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { type ComponentChildren, h, type VNode } from "preact";
import { useMemo } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import { Scroller } from "../card.tsx";
import { linkTarget, pictureUrl } from "./contents.ts";
import { sampleModel } from "./samples.ts";
import { anchorOf } from "./sections.ts";

function Code({ token: { text, lang }, label }: { token: Tokens.Code; label: string }): VNode {
  const { route } = useLocation();
  async function open(): Promise<void> {
    await (await import("../../storage/draft.ts")).openModel(sampleModel(text));
    route("/");
  }
  return (
    <div class="sample">
      <Scroller label={label}>
        <pre>{text}</pre>
      </Scroller>
      {lang === "ratio" && /^(?:min|max)/m.test(text) && (
        <button type="button" onClick={open}>
          Open in the editor
        </button>
      )}
    </div>
  );
}

/** Counts the regions that scroll, since each needs a name of its own. */
interface Counts {
  samples: number;
  tables: number;
}

function tableOf({ header, rows }: Tokens.Table, counts: Counts): VNode {
  const cellOf = (cell: Tokens.TableCell): VNode =>
    h(
      cell.header && cell.text ? "th" : "td",
      { class: cell.align === "right" ? "number" : undefined },
      nodesOf(cell.tokens, counts),
    ) as VNode;
  return (
    <Scroller label={`Table ${++counts.tables}`}>
      <table>
        <thead>
          <tr>{header.map(cellOf)}</tr>
        </thead>
        <tbody>
          {rows.map((cells, position) => (
            <tr key={position}>{cells.map(cellOf)}</tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

const TAGS: Partial<Record<MarkedToken["type"], string>> = {
  paragraph: "p",
  blockquote: "blockquote",
  list_item: "li",
  strong: "strong",
  em: "em",
  del: "del",
};

function nodeOf(token: MarkedToken, counts: Counts): ComponentChildren {
  const inner = "tokens" in token && token.tokens ? nodesOf(token.tokens, counts) : undefined;
  switch (token.type) {
    case "heading":
      return h(`h${token.depth}`, { id: anchorOf(token.text) }, inner);
    case "list":
      return h(token.ordered ? "ol" : "ul", { start: token.start || undefined }, nodesOf(token.items, counts));
    case "table":
      return tableOf(token, counts);
    case "code":
      return <Code token={token} label={`Sample ${++counts.samples}`} />;
    case "codespan":
      return <code>{token.text}</code>;
    case "link": {
      const href = linkTarget(token.href);
      return href ? <a href={href}>{inner}</a> : inner;
    }
    case "image":
      return <img src={pictureUrl(token.href)} alt={token.text} loading="lazy" />;
    case "html":
      return /^<br/.test(token.text) ? <br /> : token.text.startsWith("<!--") ? null : token.text;
    default: {
      const tag = TAGS[token.type];
      return tag ? h(tag, null, inner) : (inner ?? ("text" in token ? token.text : null));
    }
  }
}

function nodesOf(tokens: Token[], counts: Counts): ComponentChildren[] {
  return tokens.map((token) => nodeOf(token as MarkedToken, counts));
}

/** `children` stand below the page's title. */
export function Markdown({ text, children }: { text: string; children: ComponentChildren }): VNode {
  const [title, ...rest] = useMemo(() => nodesOf(lexer(text), { samples: 0, tables: 0 }), [text]);
  return (
    <article class="prose">
      {title}
      {children}
      {rest}
    </article>
  );
}
