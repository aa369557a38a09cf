import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { counted } from "../../text/numbers.ts";
import { useLoaded, useTitle } from "../hooks.ts";
import { Failure, Loading } from "../notice.tsx";
import { CONTENTS, pageText } from "./contents.ts";
import { type Hit, type Page, search, sectionsOf } from "./sections.ts";

const MOST_HITS = 30;

function loadPages(): Promise<Page[]> {
  return Promise.all(CONTENTS.map(async (each) => ({ ...each, sections: sectionsOf(await pageText(each.page)) })));
}

function Found({ page, section, excerpt }: Hit): VNode {
  const isOpening = section.depth === 1;
  return (
    <li>
      <a href={`/manual/${page.page}${isOpening ? "" : `#${section.anchor}`}`}>
        {isOpening ? page.title : `${page.title} › ${section.title}`}
      </a>
      <p class="muted">{excerpt.map((piece, place) => (place % 2 ? <mark key={place}>{piece}</mark> : piece))}</p>
    </li>
  );
}

export function SearchResults({ query }: { query: string }): VNode {
  useTitle("Search the manual");
  const { value: pages, error } = useLoaded(loadPages, []);
  const hits = useMemo(() => pages && search(pages, query), [pages, query]);
  if (error) return <Failure message="The manual could not be loaded. Reload to try again." />;
  if (!hits) return <Loading />;
  return (
    <div class="stack">
      <h1>Search the manual</h1>
      <p class="muted" role="status">
        {hits.length === 0
          ? "No section has all of these words. Try fewer."
          : `Found in ${counted(hits.length, "section")}.`}
        {hits.length > MOST_HITS && ` These are the best ${MOST_HITS}.`}
      </p>
      <ol class="manual-hits">
        {hits.slice(0, MOST_HITS).map((hit, place) => (
          <Found key={place} {...hit} />
        ))}
      </ol>
    </div>
  );
}
