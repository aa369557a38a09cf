import type { VNode } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import { useLoaded, useTitle } from "../components/hooks.ts";
import { CONTENTS, hasPage, pageText } from "../components/manual/contents.ts";
import { Markdown } from "../components/manual/markdown.tsx";
import { SearchResults } from "../components/manual/search-results.tsx";
import { sectionsOf } from "../components/manual/sections.ts";
import { Failure, Loading } from "../components/notice.tsx";
import { isReturning } from "../components/place.ts";
import { NotFoundPage } from "./not-found.tsx";
import "../styles/manual.css";

function Contents({ current, sought }: { current: string; sought: string }): VNode {
  const { path, route } = useLocation();
  // A whole search is one step, so Back leads to the page that was being read.
  const seek = (words: string): void =>
    route(`${path}${words && `?search=${encodeURIComponent(words)}`}`, sought !== "");
  return (
    <nav class="manual-contents" aria-label="The manual">
      <input
        type="search"
        aria-label="Search the manual"
        placeholder="Search the manual"
        value={sought}
        onInput={(event) => seek(event.currentTarget.value)}
      />
      <select aria-label="Page" value={current} onChange={(event) => route(`/manual/${event.currentTarget.value}`)}>
        {CONTENTS.map(({ page, title }) => (
          <option key={page} value={page}>
            {title}
          </option>
        ))}
      </select>
      {CONTENTS.map(({ page, title }) => (
        <a key={page} href={`/manual/${page}`} aria-current={page === current && !sought ? "page" : undefined}>
          {title}
        </a>
      ))}
    </nav>
  );
}

function Sections({ text }: { text: string }): VNode | null {
  const sections = useMemo(() => sectionsOf(text).filter(({ depth }) => depth === 2), [text]);
  if (sections.length === 0) return null;
  return (
    <nav class="manual-sections" aria-label="On this page">
      {sections.map(({ anchor, title }) => (
        <a key={anchor} href={`#${anchor}`}>
          {title}
        </a>
      ))}
    </nav>
  );
}

function Page({ page }: { page: string }): VNode {
  const { url } = useLocation();
  const { value: text, error } = useLoaded(() => pageText(page), [page]);
  useTitle(text && /^# (.*)/.exec(text)?.[1]);
  useLayoutEffect(() => {
    if (!isReturning()) document.getElementById(location.hash.slice(1))?.scrollIntoView();
  }, [text, url]);
  if (error) return <Failure message="This page of the manual could not be loaded. Reload to try again." />;
  if (!text) return <Loading />;
  return (
    <Markdown text={text}>
      <Sections text={text} />
    </Markdown>
  );
}

export function ManualPage({ page = CONTENTS[0].page }: { page?: string }): VNode {
  const sought = useLocation().query.search ?? "";
  if (!hasPage(page)) return <NotFoundPage />;
  return (
    <div class="manual">
      <Contents current={page} sought={sought} />
      {sought.trim() ? <SearchResults query={sought} /> : <Page key={page} page={page} />}
    </div>
  );
}
