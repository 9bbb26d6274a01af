@import dev.codemode.console.internal.RunFacts
@param RunFacts facts
@template.parts.badge(facts.state())
@if(facts.run().has("dryRun"))@template.parts.badge("dry run")@endif
