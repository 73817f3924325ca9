import { useState } from "preact/hooks";
import { Problem } from "../ui/parts.js";
import { token } from "./token.js";

export function SignIn() {
  const [typed, setTyped] = useState("");
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        token.value = typed.trim();
      }}
    >
      <h2>This service needs a token</h2>
      <p class="hint">It is the one that the service was started with. This browser will remember it.</p>
      <label class="field">
        Token
        <input
          type="password"
          autocomplete="current-password"
          required
          pattern="[ -~]+"
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      </label>
      {token.value !== null && <Problem text="The service refuses the token that was given." />}
      <button type="submit" class="button primary">
        Connect
      </button>
    </form>
  );
}
