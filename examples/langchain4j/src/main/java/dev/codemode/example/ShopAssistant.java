package dev.codemode.example;

import dev.codemode.runtime.AgentTools;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.ToolFormat;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.ToolExecutor;
import java.util.Map;
import java.util.stream.Collectors;

/** Usage: {@code shop-assistant.jar BASE_URL MODEL QUESTION}, for any OpenAI-compatible endpoint. */
public final class ShopAssistant {
    /** LangChain4j implements this. */
    public interface Assistant {
        String answer(String question);
    }

    private ShopAssistant() {}

    public static void main(String[] arguments) throws InterruptedException {
        try (Codemode codemode =
                Codemode.builder().configJson("{}").tools("shop", new Shop()).build()) {
            Assistant assistant = AiServices.builder(Assistant.class)
                    .chatModel(OpenAiChatModel.builder()
                            .baseUrl(arguments[0])
                            .modelName(arguments[1])
                            .apiKey(System.getenv("OPENAI_API_KEY"))
                            .build())
                    .tools(forLangChain4j(codemode.agentTools()))
                    .build();
            System.out.println(assistant.answer(arguments[2]));
        }
    }

    private static Map<ToolSpecification, ToolExecutor> forLangChain4j(AgentTools tools) throws InterruptedException {
        ToolExecutor executor = (call, _) -> {
            try {
                return tools.call(call.name(), call.arguments());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException(e);
            }
        };
        return tools.definitions(ToolFormat.OPENAI)
                .valueStream()
                .collect(Collectors.toMap(
                        tool -> ToolSpecification.fromJson(tool.path("function").toString()), _ -> executor));
    }
}
