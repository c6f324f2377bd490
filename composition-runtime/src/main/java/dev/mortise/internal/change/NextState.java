package dev.mortise.internal.change;

import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ChangeRefusedException;
import java.util.List;
import java.util.Set;

/** The proposal that a catalog take another state, with what the catalog itself adds to that. */
final class NextState<S> extends Proposal {
  private final CatalogState<S> catalog;
  private final S next;
  private final Proposal own;

  private NextState(CatalogState<S> catalog, S next, Proposal own) {
    this.catalog = catalog;
    this.next = next;
    this.own = own;
  }

  /** Makes the change, and returns the containers that took part. */
  static <S> List<Participant> publish(CatalogState<S> catalog, Turn turn, S next, Proposal own) {
    List<Participant> participants = catalog.participants();
    new Transaction(turn, new NextState<>(catalog, next, own), participants, catalog).run();
    return participants;
  }

  @Override
  public Set<IsolatedLoader> leaving() {
    return own.leaving();
  }

  @Override
  public boolean isUpdate() {
    return own.isUpdate();
  }

  @Override
  public boolean isInDoubt(Part part) {
    return own.isInDoubt(part);
  }

  @Override
  public void failedToStart(Part part) {
    own.failedToStart(part);
  }

  @Override
  protected void stage(Publication publication) {
    publication.stage(catalog.state, next);
    own.stage(publication);
  }

  @Override
  protected void lost(ChangeRefusedException refusal) {
    own.lost(refusal);
  }

  @Override
  void show(boolean shown) {
    catalog.showToThisThread(shown ? next : null);
  }
}
