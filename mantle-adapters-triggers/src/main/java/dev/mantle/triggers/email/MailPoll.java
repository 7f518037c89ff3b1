package dev.mantle.triggers.email;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.MantleException;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.mail.MailFilter;
import dev.mantle.domain.mail.MailFolder;
import dev.mantle.domain.mail.MailMessage;
import dev.mantle.domain.mail.MailSearch;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.Poll;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One poll of a folder. Each method that tells whether to go on says no once a limit is reached. */
final class MailPoll {
    /** Some servers hang up when asked for a damaged message, which must not block those after it for good. */
    private static final int MOST_TRIES = 3;

    private final Poll poll;
    private final Watch watch;
    private final MailFolder folder;
    private final Progress progress;
    private final Neighbours neighbours;
    private final Json json;
    private long emitted;

    MailPoll(Poll poll, MailFolder folder, Progress progress, Neighbours neighbours, Json json) {
        this.poll = poll;
        this.watch = Watch.of(poll.trigger());
        this.folder = folder;
        this.progress = progress;
        this.neighbours = neighbours;
        this.json = json;
    }

    void run() {
        if (progress.unmarked() > 0) {
            acknowledge(neighbours.didOwnLastEventFire());
        }
        List<Long> waiting = progress.notHandledAmong(folder.search(progress.searchFor(watch)));
        poll.advance(progress.toCursor());
        if (catchUpWithNeighbours()) {
            Iterator<Long> uids = waiting.iterator();
            boolean goOn = true;
            while (goOn && uids.hasNext()) {
                goOn = emitted < watch.maxMessages() && take(uids.next());
            }
        }
    }

    private boolean take(long uid) {
        Optional<MailMessage> mail = read(uid);
        progress.handle(uid, watch);
        Optional<Event> event = mail.map(found -> eventOf(found, uid)).filter(this::isNew);
        if (event.isEmpty()) {
            poll.advance(progress.toCursor());
            return true;
        }
        progress.setUnmarked(uid);
        Delivery delivery = emit(event.get());
        if (!delivery.isRefused()) {
            acknowledge(delivery.status().isAccepted());
        }
        return !delivery.isRefused();
    }

    /** A message that started nothing stays as it is, for a person to find. */
    private void acknowledge(boolean fired) {
        long uid = progress.unmarked();
        progress.setUnmarked(0);
        try {
            if (fired) {
                folder.markSeen(uid);
            }
        } catch (ActionException e) {
            // A refusal is shown, but not met again at each poll.
            if (!e.isRetryable()) {
                poll.advance(progress.toCursor());
            }
            throw e;
        }
        poll.advance(progress.toCursor());
    }

    private Optional<MailMessage> read(long uid) {
        if (progress.triesAt(uid) >= MOST_TRIES) {
            return Optional.of(new MailMessage(
                    Values.ordered("uid", uid, "folder", watch.folder(), "mailbox", watch.mailbox()),
                    "the server failed to give it in " + MOST_TRIES + " polls"));
        }
        try {
            return folder.read(uid);
        } catch (MantleException e) {
            if (!Thread.currentThread().isInterrupted()) {
                progress.brokeOffAt(uid);
                poll.advance(progress.toCursor());
            }
            throw e;
        }
    }

    private boolean catchUpWithNeighbours() {
        Map<String, String> followed = progress.followed();
        List<Neighbours.Neighbour> all = watch.filter() == MailFilter.UNSEEN ? neighbours.since(followed) : List.of();
        followed.keySet().retainAll(all.stream().map(Neighbours.Neighbour::id).toList());
        for (Neighbours.Neighbour neighbour : all) {
            for (String taken : neighbour.taken()) {
                followed.put(neighbour.id(), taken);
                if (emitted >= watch.maxMessages() || !takeOver(neighbours.mailOf(taken), neighbour)) {
                    return false;
                }
            }
            followed.put(neighbour.id(), neighbour.lastEvent());
        }
        poll.advance(progress.toCursor());
        return true;
    }

    private boolean takeOver(MailMessage mail, Neighbours.Neighbour from) {
        long uid = (Long) requireNonNull(mail.fields().get("uid"));
        Event event = eventOf(mail, uid);
        boolean matches = watch.query() == null
                || watch.query().equals(from.query())
                || folder.search(new MailSearch(MailFilter.ALL, poll.now(), watch.query(), uid - 1))
                        .contains(uid);
        return !matches || !isNew(event) || !emit(event).isRefused();
    }

    private Event eventOf(MailMessage mail, long uid) {
        Event event = Event.of(mail.fields());
        return mail.problem() == null
                ? event.keyedForGood(mail.digest(json))
                : event.keyedForGood(watch.mailbox() + " " + watch.folder() + " " + folder.uidValidity() + " " + uid)
                        .failing("message " + uid + " in \"" + watch.folder() + "\" cannot be read: " + mail.problem());
    }

    private boolean isNew(Event event) {
        return !poll.unseen(List.of(event.key().orElseThrow())).isEmpty();
    }

    private Delivery emit(Event event) {
        emitted++;
        return poll.emit(event, progress.toCursor());
    }
}
