package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Limits;
import java.util.Map;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyObject;

/** A fresh context with the guest modules loaded. It is made ahead of time, and used for one run. */
record PreparedContext(
        String timeZone,
        Context context,
        Programs programs,
        Map<String, Object> host,
        Value runner,
        LineSampler sampler) {

    static PreparedContext prepare(ContextFactory factory, Limits limits, String timeZone) {
        Context context = factory.newContext(timeZone);
        Programs programs = new Programs(factory, context, limits);
        Map<String, Object> host = Bridge.beforeRun(limits, programs);
        return new PreparedContext(
                timeZone,
                context,
                programs,
                host,
                programs.module("runner").execute(ProxyObject.fromMap(host)),
                new LineSampler(context));
    }
}
