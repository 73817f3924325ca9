import { Bell, Check, Hourglass, TriangleAlert, X } from "lucide-preact";
import { dismiss, notices } from "./notices.js";
import { IconButton } from "./parts.js";

const ICONS = { busy: Hourglass, info: Check, alert: Bell, problem: TriangleAlert };

export function NoticeStack() {
  return (
    <div class="notices" role="log" aria-label="Notices">
      {notices.value.map((notice) => {
        const Icon = ICONS[notice.kind];
        return (
          <div key={notice.text} class="notice" data-kind={notice.kind}>
            <Icon aria-hidden />
            <div class="notice-text">
              <p>{notice.text}</p>
              {notice.details?.map((line, index) => (
                <p key={index} class="hint">
                  {line}
                </p>
              ))}
              {notice.actions?.map(({ label, run }) => (
                <button
                  key={label}
                  type="button"
                  class="link"
                  onClick={() => {
                    dismiss(notice);
                    run();
                  }}
                >
                  {label}
                </button>
              ))}
            </div>
            <IconButton icon={X} label="Dismiss" onClick={() => dismiss(notice)} />
          </div>
        );
      })}
    </div>
  );
}
