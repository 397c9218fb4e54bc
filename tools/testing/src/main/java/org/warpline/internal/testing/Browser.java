package org.warpline.internal.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Headless Chromium on local pages. It records their errors and their requests. */
public final class Browser implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile("(ws://127\\.0\\.0\\.1:\\S+)\\R");
  private static final int WIDTH_PIXELS = 1240;

  private final Running chromium;
  private final DevTools tab;

  private Browser(Running chromium) {
    this.chromium = chromium;
    chromium.awaitUntil("its debugging port", () -> ADDRESS.matcher(chromium.err()).find());
    Matcher address = ADDRESS.matcher(chromium.err());
    this.tab = new DevTools(URI.create(address.results().findFirst().orElseThrow().group(1)));
    for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
      tab.call(domain + ".enable", Map.of());
    }
  }

  /** Starts it with its profile in a new folder. */
  public static Browser start(Path profile) {
    Running chromium =
        Program.of(
                Require.tool("chromium"),
                Require.isRoot() ? List.of("--no-sandbox") : List.of(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--remote-debugging-port=0",
                "--window-size=" + WIDTH_PIXELS + ",900",
                "--user-data-dir=" + profile,
                "about:blank")
            .start();
    try {
      return new Browser(chromium);
    } catch (RuntimeException | AssertionError e) {
      chromium.close();
      throw e;
    }
  }

  /** Shows a file, and waits until it has loaded. */
  public void open(Path page) {
    int before = tab.events("Page.loadEventFired").size();
    tab.call("Page.navigate", Map.of("url", page.toUri().toString()));
    chromium.awaitUntil(
        "the page to load",
        () ->
            tab.events("Page.loadEventFired").size() > before
                && evaluate("location.protocol + document.readyState").equals("file:complete"));
  }

  /** The value of a JavaScript expression: a string as it is, anything else as JSON. */
  public String evaluate(String expression) {
    JsonNode answer =
        tab.call(
            "Runtime.evaluate",
            Map.of("expression", expression, "returnByValue", true, "awaitPromise", true));
    if (answer.has("exceptionDetails")) {
      throw new AssertionError(expression + ": " + answer.get("exceptionDetails"));
    }
    JsonNode value = answer.path("result").path("value");
    return value.isTextual() ? value.asText() : value.toString();
  }

  /** How many elements match a CSS selector. */
  public int count(String selector) {
    return Integer.parseInt(evaluate(all(selector) + ".length"));
  }

  /** How many of them can be seen. */
  public int countVisible(String selector) {
    String visible = ".filter(e => e.checkVisibility({visibilityProperty: true})).length";
    return Integer.parseInt(evaluate(all(selector) + visible));
  }

  /** The text of the first match. */
  public String text(String selector) {
    return evaluate(all(selector) + "[0].textContent");
  }

  /** Clicks the middle of the first match, as a mouse does. */
  public void click(String selector) {
    String element = all(selector) + "[0]";
    evaluate(element + ".scrollIntoView({block: 'center'})");
    String box = "(b => %s)(" + element + ".getBoundingClientRect())";
    double x = Double.parseDouble(evaluate(box.replaceFirst("%s", "b.x + b.width / 2")));
    double y = Double.parseDouble(evaluate(box.replaceFirst("%s", "b.y + b.height / 2")));
    for (String type : List.of("mousePressed", "mouseReleased")) {
      tab.call(
          "Input.dispatchMouseEvent",
          Map.of("type", type, "x", x, "y", y, "button", "left", "clickCount", 1));
    }
  }

  /** Exceptions, and errors and warnings on the console, failed loads among them. */
  public List<String> errors() {
    return Stream.of(
            tab.events("Runtime.exceptionThrown").stream(),
            tab.events("Runtime.consoleAPICalled").stream()
                .filter(call -> isBad(call.path("type"))),
            tab.events("Log.entryAdded").stream().filter(log -> isBad(log.at("/entry/level"))))
        .flatMap(events -> events.map(JsonNode::toString))
        .toList();
  }

  /** What the pages asked for that is neither inside them nor a local file. */
  public List<String> networkRequests() {
    return tab.events("Network.requestWillBeSent").stream()
        .map(event -> event.at("/request/url").asText())
        .filter(url -> !url.startsWith("data:") && !url.startsWith("file:///"))
        .toList();
  }

  /** Saves the whole page as a PNG. */
  public void screenshot(Path file) throws IOException {
    int height = Integer.parseInt(evaluate("document.documentElement.scrollHeight"));
    Map<String, ?> clip =
        Map.of("x", 0, "y", 0, "width", WIDTH_PIXELS, "height", height, "scale", 1);
    JsonNode shot =
        tab.call("Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", clip));
    Files.write(file, Base64.getDecoder().decode(shot.path("data").asText()));
  }

  private static boolean isBad(JsonNode level) {
    return Set.of("error", "warning", "assert").contains(level.asText());
  }

  private static String all(String selector) {
    return "[...document.querySelectorAll(" + new TextNode(selector) + ")]";
  }

  @Override
  public void close() {
    try (chromium;
        tab) {
      // Asked to end, it removes its temporary files; killed, it would not.
      tab.askBrowserToEnd();
      chromium.await();
    }
  }
}
