package dev.codemode.catalog.search;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The vectors of a list of tools and of their servers, to compare a query with. */
final class Meanings {
    private static final double WEIGHT_OF_SERVER = 0.25;
    private static final double WEIGHT_OF_FORMAL = 0.5;

    private final Vectors vectors;
    private final List<NamedTool> tools;
    private final List<float[]> ofTools;
    private final Map<ServerName, float[]> ofServers = new HashMap<>();

    private Meanings(Vectors vectors, List<NamedTool> tools, List<float[]> all) {
        this.vectors = vectors;
        this.tools = tools;
        List<ServerName> servers = serversOf(tools);
        for (int i = 0; i < servers.size(); i++) {
            ofServers.put(servers.get(i), all.get(i));
        }
        ofTools = all.subList(servers.size(), all.size());
    }

    /** Nothing while the model is loading or the vectors are being computed, or if the model does not work. */
    static Optional<Meanings> of(
            Vectors vectors, List<NamedTool> tools, Corpus corpus, Map<ServerName, String> instructions) {
        if (vectors.isWarming()) {
            return Optional.empty();
        }
        return vectors.of(passages(tools, corpus, instructions)).map(all -> new Meanings(vectors, tools, all));
    }

    static List<Vectors.Passage> passages(List<NamedTool> tools, Corpus corpus, Map<ServerName, String> instructions) {
        List<Vectors.Passage> passages = new ArrayList<>();
        for (ServerName server : serversOf(tools)) {
            passages.add(Corpus.passage(server.exact(), Prose.of(instructions.getOrDefault(server, ""))));
        }
        passages.addAll(corpus.passages());
        return passages;
    }

    /** For each tool a cosine, in which its server has a part. Nothing if the model does not work. */
    Optional<double[]> similarities(String query) {
        return vectorOf(query).map(wanted -> {
            Map<ServerName, Double> servers = new HashMap<>();
            ofServers.forEach((server, vector) -> servers.put(server, Vectors.dot(wanted, vector)));
            double[] similarities = new double[tools.size()];
            for (int i = 0; i < similarities.length; i++) {
                double own = Vectors.dot(wanted, ofTools.get(i));
                double server = servers.getOrDefault(tools.get(i).server(), own);
                similarities[i] = own + WEIGHT_OF_SERVER * (server - own);
            }
            return similarities;
        });
    }

    boolean knows(String word) {
        return vectors.knows(word);
    }

    /** Halfway between the query as it was put and as an API would put it, since a synonym may be the wrong one. */
    private Optional<float[]> vectorOf(String query) {
        String formal = Synonyms.formal(query);
        Optional<float[]> own = vectors.embed(query);
        return formal.equalsIgnoreCase(query)
                ? own
                : own.flatMap(first -> vectors.embed(formal).map(second -> between(first, second)));
    }

    private static float[] between(float[] first, float[] second) {
        float[] mean = new float[first.length];
        for (int i = 0; i < mean.length; i++) {
            mean[i] = (float) (first[i] + WEIGHT_OF_FORMAL * (second[i] - first[i]));
        }
        return mean;
    }

    /** None if there is only one, which would tell no tool from another. */
    private static List<ServerName> serversOf(List<NamedTool> tools) {
        List<ServerName> servers =
                tools.stream().map(NamedTool::server).distinct().toList();
        return servers.size() > 1 ? servers : List.of();
    }
}
