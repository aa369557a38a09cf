import type { ComponentChildren, VNode } from "preact";

interface CardProps {
  title: string;
  /** Controls or a remark beside the title. */
  aside?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Card({ title, aside, class: extra = "", children }: CardProps): VNode {
  return (
    <section class={`card ${extra}`}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

interface ScrollerProps {
  label: string;
  class?: string;
  onScroll?(top: number): void;
  children: ComponentChildren;
}

/** Content that may overflow, which the keyboard can scroll. */
export function Scroller({ label, class: extra = "", onScroll, children }: ScrollerProps): VNode {
  return (
    <section
      class={`scroller ${extra}`}
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: Safari scrolls by keyboard only what can take the focus.
      tabIndex={0}
      onScroll={(event) => onScroll?.(event.currentTarget.scrollTop)}
    >
      {children}
    </section>
  );
}

export function Facts({ facts }: { facts: [name: string, value: ComponentChildren][] }): VNode {
  return (
    <dl class="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
