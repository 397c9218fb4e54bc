package org.warpline.internal.testing;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A connection to one tab of a browser, in the Chrome DevTools Protocol. */
final class DevTools implements WebSocket.Listener, AutoCloseable {
  private static final long REPLY_SECONDS = 120;

  private final ObjectMapper json = new ObjectMapper();
  private final HttpClient client =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private final Map<Integer, CompletableFuture<JsonNode>> replies = new ConcurrentHashMap<>();
  private final List<JsonNode> events = new CopyOnWriteArrayList<>();
  private final StringBuilder arriving = new StringBuilder();
  private final WebSocket socket;
  private String session = "";

  DevTools(URI browser) {
    socket = client.newWebSocketBuilder().buildAsync(browser, this).join();
    String tab =
        call("Target.createTarget", Map.of("url", "about:blank")).path("targetId").asText();
    session =
        call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true))
            .path("sessionId")
            .asText();
  }

  JsonNode call(String method, Map<String, ?> parameters) {
    int id = replies.size();
    CompletableFuture<JsonNode> reply = new CompletableFuture<>();
    replies.put(id, reply);
    ObjectNode request = json.valueToTree(Map.of("id", id, "method", method, "params", parameters));
    if (!session.isEmpty()) {
      request.put("sessionId", session);
    }
    socket.sendText(request.toString(), true).join();
    JsonNode answer = reply.orTimeout(REPLY_SECONDS, TimeUnit.SECONDS).join();
    if (answer.has("error")) {
      throw new AssertionError(method + ": " + answer.get("error"));
    }
    return answer.path("result");
  }

  /** No reply is awaited, since the browser may go first. */
  void askBrowserToEnd() {
    Map<String, ?> request = Map.of("id", replies.size(), "method", "Browser.close");
    socket.sendText(json.valueToTree(request).toString(), true).join();
  }

  /** The parameters of the events of one kind so far. */
  List<JsonNode> events(String method) {
    return events.stream()
        .filter(event -> event.path("method").asText().equals(method))
        .map(event -> event.path("params"))
        .toList();
  }

  @Override
  public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
    arriving.append(part);
    if (last) {
      try {
        JsonNode message = json.readTree(arriving.toString());
        CompletableFuture<JsonNode> reply = replies.get(message.path("id").asInt(-1));
        if (reply != null) {
          reply.complete(message);
        } else {
          events.add(message);
        }
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
      arriving.setLength(0);
    }
    from.request(1);
    return null;
  }

  @Override
  public void close() {
    socket.abort();
    client.shutdownNow();
  }
}
