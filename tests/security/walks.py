"""Finds the form that posts to a route, fills it in, and sends it through its warnings and previews."""

from urllib.parse import urlsplit

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import resolve

from makewhole.demo.rehearsal.steps import finish_jobs
from tests.security.entries import BY_KIND, FILES, USUAL_FILE, WAYS, Way
from tests.security.routes import ROUTES

MOST_STEPS = 4  # such as a form, its warning, its preview and its confirmation
NEVER_TYPED = ("hidden", "submit", "file")


def route_of(url):
    return resolve(urlsplit(url).path).view_name


def posting_forms(answer):
    return [form for form in answer.forms if form.method == "post"]


def main_button(form):
    return next((each for each in form.buttons if each.is_primary), form.button)


class Walk:
    """`name` is a route's, perhaps with a word after it that says which way it is to go."""

    def __init__(self, visitor, ask, name):
        self.visitor, self.ask, self.route = visitor, ask, name.split()[0]
        self.way, own = WAYS.get(name, Way()), ROUTES.get(name) or ROUTES[self.route]
        self.who = self.way.who or min((own.change or own.see) - {"rival", "no_role"})
        for earlier in self.way.after:
            if callable(earlier):
                earlier(visitor.world)
            else:
                answer, _ = Walk(visitor, ask, earlier).finish()
                assert went_through(answer), f"{earlier}, before {name}, {outcome_of(answer)}"
            finish_jobs()
        for url in self._likely_pages(name):
            self.page = ask(self.who, "get", url)
            if self.form_on(self.page):
                break
        self.form = self.form_on(self.page)
        assert self.form, f"No form posts to {name}. Say in tests/security/entries.py where one is found."

    def _likely_pages(self, name):
        """Its own, and then those of the same feature."""
        if self.way.at:
            yield self.way.at(self.visitor.world)
        feature = name.partition(":")[0]
        for each in (name if name in ROUTES else self.route, *ROUTES):
            if each.startswith(feature) and self.who in ROUTES[each].see:
                yield self.visitor.url(each, ROUTES[each])

    def form_on(self, answer):
        for form in posting_forms(answer):
            for button in sorted(form.buttons, key=lambda each: not each.is_primary):
                wanted = self.way.button in button.text or answer is not self.page
                if wanted and route_of(form.pressing(button).action) == self.route:
                    return form.pressing(button)
        return None

    def entries(self, form):
        """Whatever is required and blank, a check in each set of boxes that has none, and the way's own."""
        entries, sent = {}, form.values
        for each in form.controls:
            if each.kind in NEVER_TYPED or any(sent.get(each.name, ())) or each.name in entries:
                continue
            if each.kind in ("checkbox", "radio") or (each.kind == "select" and "required" in each.attrs):
                entries |= {each.name: each.value} if each.value else {}
            elif "required" in each.attrs:
                entries[each.name] = BY_KIND.get(each.kind, "Some words")
        own = self.way.enter(self.visitor.world, self.page) if callable(self.way.enter) else self.way.enter
        return entries | own

    def files(self, form):
        names = [each.name for each in form.controls if each.kind == "file"]
        return {
            name: FILES.get((self.route, name), lambda _: USUAL_FILE)(self.visitor.world) for name in names
        }

    def send(self, form, files, **options):
        chosen = {name: SimpleUploadedFile(*file) for name, file in files.items()}
        return self.ask(self.who, "post", form.action, form.data(**self.entries(form), **chosen), **options)

    def finish(self, *, twice=False):
        """Gives the answer that changed something, or else the last, and what sending it again gave."""
        form, files = self.form, self.files(self.form)
        for _ in range(MOST_STEPS):
            first = self.send(form, files, is_dropped=twice)
            second = self.send(form, files) if twice else first
            if (
                went_through(first)
                or b"Nothing was saved" in first.body
                or not (form := self.form_on(second))
            ):
                break
            files = {}
        return first, second


def went_through(answer):
    """A file that is only kept for the next try is no change."""
    is_noted_download = "Content-Disposition" in answer.headers and answer.audited_reads
    return answer.status < 400 and bool(is_noted_download or answer.changed - {"documents_document"})


def outcome_of(answer):
    said = answer.body.decode(errors="ignore").partition('class="callout bad"')[2].partition("</div>")[0]
    return f"gave {answer.status} {answer.error} {' '.join(said.split())[:400]}"
