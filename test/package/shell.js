import { execFile } from "node:child_process";

/** Gives the exit code and the output. Throws only if the command could not run to its end. */
export function attempt(cwd, command, ...args) {
  const env = { ...process.env, NODE_PATH: undefined, FORCE_COLOR: undefined, NO_COLOR: "1" };
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (error && typeof error.code !== "number") reject(error);
      else resolve({ status: error?.code ?? 0, stdout, stderr });
    });
  });
}

/** Gives the standard output of a command that must succeed. */
export async function run(cwd, command, ...args) {
  const { status, stdout, stderr } = await attempt(cwd, command, ...args);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}\n${stdout}${stderr}`);
  return stdout;
}
