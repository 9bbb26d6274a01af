package dev.codemode.runtime.internal.gateway;

import dev.codemode.runtime.internal.run.Runner;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.tools.CallStatistics;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import java.nio.file.Path;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;

/**
 * What a program has chosen for its gateway.
 *
 * @param roots the folders that servers are given as roots, or none to pass on the client's
 * @param sandboxes makes a sandbox, each time that the limits have changed
 * @param sharesCommons whether other gateways have the same ones, which then outlast this gateway
 */
public record GatewayOptions(
        ConfigurationSource configuration,
        Sources sources,
        List<Path> roots,
        Runner.Listener onReply,
        CallStatistics.Listener onCall,
        Function<Limits, Sandbox> sandboxes,
        Commons commons,
        boolean sharesCommons,
        InstantSource clock,
        ZoneId timeZone) {}
