package dev.codemode.runtime.internal.tracing;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.TelemetrySettings;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporterBuilder;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Sends spans to a collector, by OTLP over HTTP, in batches and in the background. */
public final class OtlpTracing implements Tracing {
    private static final Duration FLUSH_PATIENCE = Duration.ofSeconds(2);
    private static final Duration BATCH_INTERVAL = Duration.ofSeconds(1);
    private static final TextMapPropagator W3C = W3CTraceContextPropagator.getInstance();

    private static final class Fields implements TextMapGetter<Map<String, String>> {
        @Override
        public Iterable<String> keys(Map<String, String> fields) {
            return fields.keySet();
        }

        @Override
        public @Nullable String get(@Nullable Map<String, String> fields, String name) {
            return fields == null ? null : fields.get(name);
        }
    }

    private record OpenSpan(io.opentelemetry.api.trace.Span span) implements Span {
        @Override
        public Trace trace() {
            Map<String, String> fields = new HashMap<>();
            W3C.inject(Context.root().with(span), fields, (_, name, value) -> fields.put(name, value));
            return new Trace(fields);
        }

        @Override
        public void end(String run, String error) {
            span.setAttribute("codemode.run.id", run);
            if (!error.isEmpty()) {
                span.setAttribute("error.type", error).setStatus(StatusCode.ERROR);
            }
            span.end();
        }
    }

    private final SdkTracerProvider provider;
    private final Tracer tracer;

    public OtlpTracing(TelemetrySettings settings) {
        OtlpHttpSpanExporterBuilder exporter =
                OtlpHttpSpanExporter.builder().setEndpoint(settings.endpoint().toString());
        settings.headers().forEach(exporter::addHeader);
        this.provider = SdkTracerProvider.builder()
                .setResource(Resource.getDefault().toBuilder()
                        .put("service.name", settings.serviceName())
                        .build())
                .setSampler(Sampler.parentBased(Sampler.traceIdRatioBased(settings.samplePercent() / 100.0)))
                .addSpanProcessor(BatchSpanProcessor.builder(exporter.build())
                        .setScheduleDelay(BATCH_INTERVAL)
                        .build())
                .build();
        this.tracer = provider.get("codemode");
    }

    @Override
    public Span startRun(Trace parent, Identity user) {
        SpanBuilder span = child("run", parent).setSpanKind(SpanKind.SERVER);
        return new OpenSpan((user.isLocal() ? span : span.setAttribute("enduser.id", user.name())).startSpan());
    }

    @Override
    public Span startCall(Trace run, NamedTool tool) {
        return new OpenSpan(child("tools/call " + tool.exactPath(), run)
                .setSpanKind(SpanKind.CLIENT)
                .setAttribute("gen_ai.operation.name", "execute_tool")
                .setAttribute("gen_ai.tool.name", tool.tool().name())
                .setAttribute("codemode.server", tool.server().exact())
                .setAttribute("codemode.writes", !tool.tool().traits().readOnly())
                .startSpan());
    }

    @Override
    public void close() {
        var _ = provider.shutdown().join(FLUSH_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    }

    private SpanBuilder child(String name, Trace parent) {
        return tracer.spanBuilder(name).setParent(W3C.extract(Context.root(), parent.fields(), new Fields()));
    }
}
