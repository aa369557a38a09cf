// Installs the dependencies if any is missing or differs from the lockfile. Needs no network otherwise.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("../", import.meta.url);
const readJson = (url) => JSON.parse(readFileSync(url, "utf8"));
const { packages } = readJson(new URL("package-lock.json", root));

function isInstalled(name) {
  const manifest = new URL(`node_modules/${name}/package.json`, root);
  return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version;
}

const { dependencies, devDependencies } = packages[""];
if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled))
  execSync("npm ci --include=dev", { cwd: root, stdio: "inherit" });
