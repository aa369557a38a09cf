import { useEffect, useState } from "preact/hooks";
import type { Solve } from "../../../functions/api/schemas.ts";
import { getRights } from "../../api/client.ts";
import { keys } from "../../storage/keys.ts";
import { isRecent } from "../../storage/recent.ts";

const RETRY_MILLISECONDS = 5000;

/** Whether this browser's workspace made the solve. Undefined until the server has said. */
export function useIsOwner({ id, saved }: Solve): boolean | undefined {
  const { workspace } = keys.current.value;
  const [answer, setAnswer] = useState<{ workspace: string; isOwner: boolean }>();
  useEffect(() => {
    if (!saved || !workspace) return;
    if (isRecent(id)) return setAnswer({ workspace, isOwner: true });
    let isCurrent = true;
    const ask = (): void => {
      if (!isCurrent) return;
      getRights(id).then(
        ({ isOwner }) => isCurrent && setAnswer({ workspace, isOwner }),
        () => setTimeout(ask, RETRY_MILLISECONDS),
      );
    };
    ask();
    return () => {
      isCurrent = false;
    };
  }, [id, workspace]);
  if (!saved || !workspace) return false;
  return answer?.workspace === workspace ? answer.isOwner : isRecent(id) || undefined;
}
