import "./jitless.ts";
import { type ReadRequest, readForPage } from "./reading.ts";

addEventListener("message", ({ data }: MessageEvent<ReadRequest>) => postMessage(readForPage(data)));
