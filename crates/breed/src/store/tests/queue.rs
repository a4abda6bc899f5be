use super::*;
use crate::store::{Render, StoreError};

fn render(number: usize) -> Render {
    Render { id: id(number), ..Render::default() }
}

#[test]
fn cancelled_and_failed_renders_leave_the_queue() {
    let (_folder, mut population) = population_of(0..3);
    (0..3).for_each(|number| population.queue_render(&render(number)).unwrap());
    population.cancel_render(&render(0)).unwrap();
    population.fail_render(&render(1), "no memory").unwrap();
    let mut population = reopen(&population);
    assert_eq!(population.queued_renders(), [render(2)]);
    assert_eq!(population.failed_renders(), [(render(1), "no memory".into())]);
    population.queue_render(&render(1)).unwrap();
    assert_eq!(population.failed_renders(), []);
}

#[test]
fn a_render_that_keeps_killing_the_program_is_given_up() {
    let (_folder, mut population) = population_of([0]);
    population.queue_render(&render(0)).unwrap();
    for _ in 0..5 {
        population.start_render(&render(0)).unwrap();
        population.queue_render(&render(0)).expect("an orderly stop does not count");
    }
    (0..2).for_each(|_| reopen(&population).start_render(&render(0)).unwrap());
    let third = reopen(&population).start_render(&render(0));
    assert!(matches!(third, Err(StoreError::RenderKeepsDying(_))));
    assert_eq!(reopen(&population).queued_renders(), []);
}

#[test]
fn a_render_queued_by_the_first_version_still_waits() {
    let (folder, _) = population_of([0]);
    let line = format!("{{\"format\":1}}\n{{\"queue\":{{\"id\":\"{}\",\"looped\":false}}}}\n", id(0));
    std::fs::write(folder.path().join("journal.jsonl"), line).unwrap();
    assert_eq!(Population::open(folder.path()).unwrap().queued_renders(), [render(0)]);
}
