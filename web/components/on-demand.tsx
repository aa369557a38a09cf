import type { ComponentType, FunctionComponent } from "preact";
import { useLoaded } from "./hooks.ts";
import { Loading, Notice } from "./notice.tsx";

/** A component whose code loads when it is first shown. A failure stays in its own place and leaves the page usable. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>): FunctionComponent<Props> {
  let Component: ComponentType<Props> | undefined;
  return function OnDemand(props: Props) {
    const { error } = useLoaded(async () => {
      Component ??= await load();
    }, []);
    if (Component) return <Component {...props} />;
    if (!error) return <Loading />;
    return (
      <Notice tone="bad">
        <p>This part of the page could not be loaded.</p>
        <button type="button" onClick={() => location.reload()}>
          Reload
        </button>
      </Notice>
    );
  };
}
