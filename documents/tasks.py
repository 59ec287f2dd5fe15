from celery import shared_task

from documents import forgetting


@shared_task(name="documents.forget_unused")
def forget_unused() -> None:
    forgetting.forget_unused()
    forgetting.erase_leftovers()
