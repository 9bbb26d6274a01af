package dev.codemode.runtime;

import static java.lang.System.Logger.Level.ERROR;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Script;
import dev.codemode.store.Locks;
import dev.codemode.store.StoreException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Admits requests, and finds each one its chain in the journal. */
record Runner(Services services) {
    private static final System.Logger LOG = System.getLogger(Runner.class.getName());

    /** Others take a chain's lock for an instant, to see whether it is free. */
    private static final Duration LOCK_PATIENCE = Duration.ofMillis(50);

    /** Only a guess at which servers to start early, so a pattern will do. */
    private static final Pattern AWAITED_NAME = Pattern.compile("(?:^|await |return )(\\w+)\\.\\w+\\(");

    Reply run(RunRequest request) {
        String id = Journal.newRunId();
        return ScopedValue.where(Run.CURRENT, id).call(() -> run(id, request));
    }

    private Reply run(String id, RunRequest request) {
        try {
            checkSizes(request);
            if (request.plan().isPresent()) {
                return run(request.withCode(
                        new PlanCompiler(services, request.plan().get()).compile(), RunRequest.Writer.PLAN));
            }
            if (request.task().isPresent()) {
                return new ScriptAuthor(services, request, request.task().get()).writeAndRun();
            }
            return startOrResume(id, request);
        } catch (InterruptedException _) {
            return failed(id, new Failure(ErrorCode.CANCELLED, "The run was cancelled"));
        } catch (Refusal e) {
            return failed(Objects.requireNonNullElse(request.resume(), id), e.failure());
        } catch (StoreException | UncheckedIOException e) {
            LOG.log(ERROR, "run " + id + " failed in the gateway", e);
            return failed(id, new Failure(ErrorCode.INTERNAL, String.valueOf(e.getMessage())));
        }
    }

    /** The reply to a request that did not get as far as a run. */
    Reply refuse(Failure failure) {
        return failed(Journal.newRunId(), failure);
    }

    private Reply startOrResume(String id, RunRequest request) throws Refusal, InterruptedException {
        String earlier = request.resume();
        String chain = earlier == null
                ? request.key()
                        .map(key -> Journal.runIdFor(services.user(), key))
                        .orElse(id)
                : ownChain(earlier).orElseThrow(() -> Runs.unknown(earlier)).id();
        try (Locks.Held _ = services.database()
                .locks()
                .lock(chain, LOCK_PATIENCE)
                .orElseThrow(() -> new Refusal(
                        ErrorCode.BUSY,
                        "That run, or a resume of it, is still running",
                        "Resume when it has ended."))) {
            Optional<Journal.RunChain> known = chain.equals(id) ? Optional.empty() : ownChain(chain);
            if (known.isEmpty() && earlier != null) {
                throw Runs.unknown(earlier);
            }
            return known.isPresent()
                    ? resume(id, request, known.get())
                    : ScopedValue.where(Run.CURRENT, chain).call(() -> start(chain, request));
        }
    }

    private Optional<Journal.RunChain> ownChain(String run) {
        return services.database()
                .read(sql -> services.journal().chainOf(sql, run))
                .filter(chain -> chain.owner().equals(services.user().name()));
    }

    private Reply start(String id, RunRequest request) {
        String code = Objects.requireNonNull(request.code());
        if (code.isBlank()) {
            throw new IllegalArgumentException("the code is empty");
        }
        prepareFor(code);
        RunLog log = new RunLog(services.journal(), id, id);
        String argument = argumentJson(request).orElse("");
        String session = services.user().qualify(request.session());
        int historySize = services.database().read(sql -> services.history().size(sql, session));
        Script.Origin origin = new Script.Origin(
                Journal.newSeed(),
                System.currentTimeMillis(),
                ZoneId.systemDefault().getId(),
                historySize);
        Journal.RunChain chain =
                new Journal.RunChain(id, origin, session, services.user().name());
        log.beginChain(chain, request, code, argument);
        return new Run(services, id, request, chain, log, EarlierCalls.empty()).execute(code, argument);
    }

    private Reply resume(String id, RunRequest request, Journal.RunChain chain) {
        Journal journal = services.journal();
        Journal.StoredRun latest =
                services.database().read(sql -> journal.latestRun(sql, chain)).orElseThrow();
        String code = Optional.ofNullable(request.code())
                .filter(given -> !given.isBlank())
                .orElse(latest.code());
        String argument = argumentJson(request).orElse(latest.argumentJson());
        boolean isUnchanged = code.equals(latest.code()) && argument.equals(latest.argumentJson());
        if (request.key().isPresent() && !isUnchanged) {
            throw new IllegalArgumentException("that key was used for another request, in " + latest.id());
        }
        prepareFor(code);
        RunLog log = new RunLog(journal, chain.id(), id);
        boolean continuing = isUnchanged && latest.state() == RunState.PAUSED;
        log.begin(chain.owner(), request, code, argument);
        EarlierCalls earlierCalls =
                log.transaction(sql -> EarlierCalls.load(sql, services.secrets(), chain.id(), latest, continuing));
        return new Run(services, id, request, chain, log, earlierCalls).execute(code, argument);
    }

    /** Lets a worker, and the servers that the code seems to name, start side by side. */
    private void prepareFor(String code) {
        var _ = services.sandbox().get();
        AWAITED_NAME
                .matcher(code)
                .results()
                .map(found -> found.group(1))
                .distinct()
                .flatMap(name -> services.directory().exactly(name).stream())
                .forEach(services.directory()::anticipate);
    }

    private Optional<String> argumentJson(RunRequest request) {
        return Optional.ofNullable(request.argument())
                .map(services.masks()::reveal)
                .map(Json::write);
    }

    void checkSizes(RunRequest request) throws Refusal {
        Limits limits = services.limits();
        if (request.timeoutMs() != null && request.timeoutMs() > limits.get(Limit.MAX_TIMEOUT_MS)) {
            throw new Refusal(
                    limits.exceeded(Limit.MAX_TIMEOUT_MS, "The timeout of " + request.timeoutMs() + " ms is too long"));
        }
        if (request.code() != null && request.code().length() > limits.get(Limit.CODE_CHARS)) {
            throw new Refusal(limits.exceeded(Limit.CODE_CHARS, "The code is too long"));
        }
        if (request.argument() == null) {
            return;
        }
        if (JsonTrees.isDeeperThan(limits.get(Limit.MAX_NESTING), request.argument())) {
            throw new Refusal(limits.exceeded(Limit.MAX_NESTING, "The argument is nested too deeply"));
        }
        if (Json.write(request.argument()).length() > limits.get(Limit.ARGUMENT_CHARS)) {
            throw new Refusal(limits.exceeded(Limit.ARGUMENT_CHARS, "The argument is too large"));
        }
    }

    private Reply failed(String run, Failure failure) {
        return new ReplyWriter(services, run).error(failure).build();
    }
}
