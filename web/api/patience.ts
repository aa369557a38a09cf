/** The longest silence that a request waits through. A large answer may take longer, as long as it keeps coming. */
const PATIENCE_MILLISECONDS = 20_000;

/** As `fetch`, but it fails where the server falls silent, before its answer or in the middle of it. */
export async function fetchOrGiveUp(address: string, request: RequestInit): Promise<Response> {
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  function wait(): void {
    clearTimeout(timer);
    timer = setTimeout(() => controller.abort(), PATIENCE_MILLISECONDS);
  }
  try {
    wait();
    const response = await fetch(address, { ...request, signal: controller.signal });
    if (!response.body || response.status === 204) return response;
    const reader = response.body.getReader();
    const chunks: BlobPart[] = [];
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      wait();
      chunks.push(next.value);
    }
    return new Response(new Blob(chunks), response);
  } finally {
    clearTimeout(timer);
  }
}
