package dev.codemode.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Web;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.FormElement;

/** As much of a browser as the console needs: it keeps a cookie, sends forms and follows a redirect. */
final class Browser {
    private final Web web;

    /** As {@code name=value}, or empty. */
    String cookie = "";

    /** A page as it was answered. Filling in its fields changes what its forms send. */
    final class Tab {
        final Web.Answer answer;
        final Document html;

        private Tab(Web.Answer answer) {
            this.answer = answer;
            this.html = Jsoup.parse(answer.body());
        }

        int status() {
            return answer.status();
        }

        /** The text of each element that matches. */
        List<String> texts(String selector) {
            return html.select(selector).eachText();
        }

        String alert() {
            return status() + " " + html.expectFirst("[role=alert]").text();
        }

        String formToken() {
            return html.expectFirst("[name=form_token]").val();
        }

        Tab fill(String field, String value) {
            html.expectFirst("[name='" + field + "']").val(value);
            return this;
        }

        Tab press(String label) {
            return press("body", label);
        }

        /** Presses the one button with this label inside what the selector matches. */
        Tab press(String within, String label) {
            List<Element> buttons = html.select(within).select("button:matchesOwn(^" + label + "$)");
            assertThat(buttons).as("buttons that say " + label).hasSize(1);
            Element button = buttons.getFirst();
            FormElement form = (FormElement) button.closest("form");
            Map<String, String> fields = new LinkedHashMap<>();
            form.formData().forEach(field -> fields.put(field.key(), field.value()));
            if (button.hasAttr("name")) {
                fields.put(button.attr("name"), button.val());
            }
            Tab next = post(form.attr("action"), fields);
            return next.status() == 303 ? open(next.answer.header("Location").replaceFirst("#.*", "")) : next;
        }
    }

    Browser(Web web) {
        this.web = web;
    }

    Tab open(String path) {
        return show(web.get(path, "Cookie", cookie));
    }

    /** Does not follow a redirect. */
    Tab post(String path, Map<String, String> fields) {
        String body = fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(joining("&"));
        return show(web.post(path, body, "Cookie", cookie, "Content-Type", "application/x-www-form-urlencoded"));
    }

    private Tab show(Web.Answer answer) {
        answer.headers().firstValue("Set-Cookie").ifPresent(set -> cookie = set.substring(0, set.indexOf(';')));
        return new Tab(answer);
    }
}
