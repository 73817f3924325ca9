import type { Provider, ProviderChoice } from "../service/types.js";

const sentence = (text: string) => `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/\.?$/, ".")}`;

function abilities(provider: Provider): string {
  const extras = (["altitude", "speed", "bearing"] as const).filter((name) => provider[name]);
  return [provider.accuracy, `${provider.power} power`, ...extras, ...(provider.cost ? ["paid"] : [])].join(
    " · ",
  );
}

function ProviderCard({ provider, choice }: { provider: Provider; choice: ProviderChoice | null }) {
  const { name, status, problem } = provider;
  const inUse = choice?.provider === name;
  const rejection = choice?.rejected.find((rejected) => rejected.name === name);
  const down = status === "unavailable";
  const badge = inUse ? "In use" : down ? "Unavailable" : status === "ended" ? "Ended" : "Not used";
  return (
    <li class="card provider" aria-label={name}>
      <header>
        <strong class="row-text">{name}</strong>
        <span class="pill" data-state={inUse ? "good" : down ? "bad" : "idle"}>
          {badge}
        </span>
      </header>
      <p class="hint">{abilities(provider)}</p>
      {rejection && <p>{sentence(rejection.message.replace(name, "it"))}</p>}
      {problem && !rejection?.message.includes(problem) && <p class="hint">{problem}</p>}
    </li>
  );
}

/** Which provider is in use, what was loosened to find it, and why each of the others lost. */
export function Providers({ providers, choice }: { providers: Provider[]; choice: ProviderChoice | null }) {
  const inUseFirst = providers.toSorted(
    (a, b) => Number(b.name === choice?.provider) - Number(a.name === choice?.provider),
  );
  return (
    <>
      {choice && (
        <p class="hint" role="status">
          {choice.message}
        </p>
      )}
      {choice && choice.relaxed.length > 0 && (
        <div class="loosened">
          <p>No working provider meets the criteria as they are set:</p>
          <ol aria-label="Loosened criteria">
            {choice.relaxed.map(({ message }) => (
              <li key={message}>{sentence(message)}</li>
            ))}
          </ol>
        </div>
      )}
      <ul class="cards" aria-label="Providers">
        {inUseFirst.map((provider) => (
          <ProviderCard key={provider.name} provider={provider} choice={choice} />
        ))}
      </ul>
    </>
  );
}
