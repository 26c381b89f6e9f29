import { useEffect, useRef, useState } from "./preact.js";
import { RETRY_MS, post } from "./server.js";
import { store, tell } from "./store.js";

/**
 * The server's answer to a question about the saved draft, asked again whenever the question or
 * the draft changes. One request runs at a time, so a drag never queues up work. The last answer
 * stays while the next is on its way; `fresh` says that it answers the present question.
 */
export function useRemote(name, body, pause = 0) {
  const { saver, context } = store;
  const question = body && JSON.stringify({ ...body, revision: saver.revision });
  const [answer, setAnswer] = useState({});
  const line = useRef({ wanted: null, running: false }).current;

  async function ask() {
    const { wanted } = line;
    if (line.running || !wanted) return;
    line.running = true;
    const asked = JSON.parse(wanted);
    const about = saver.saved;
    try {
      setAnswer({ question: wanted, about, data: await post(context.urls[name], asked) });
    } catch (error) {
      if (!error.trouble) throw error;
      if (error.trouble.kind === "stale") saver.overtaken(asked.revision, error.trouble);
      else setAnswer({ question: wanted, error: error.message });
      if (error.trouble.kind === "offline") setTimeout(() => line.wanted === wanted && ask(), RETRY_MS);
    } finally {
      line.running = false;
    }
    if (line.wanted !== wanted) ask();
  }

  useEffect(() => {
    const timer = setTimeout(() => {
      line.wanted = question;
      ask();
    }, pause);
    return () => {
      clearTimeout(timer);
      line.wanted = null;
    };
  }, [question]);

  return question ? { ...answer, fresh: answer.question === question } : {};
}

/** One question, once everything is saved. A failure is told to the user. */
export async function askOnce(name, body, answered) {
  const { saver, context } = store;
  if (!(await saver.flush())) return;
  try {
    answered(await post(context.urls[name], { ...body, revision: saver.revision }));
  } catch (error) {
    if (!error.trouble) throw error;
    tell(error.message, "error");
  }
}
