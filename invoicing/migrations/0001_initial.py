import django.db.models.deletion
import django.db.models.expressions
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('accounts', '0001_initial'),
        ('disputes', '0001_initial'),
        ('settlement', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='AccountCode',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('account', models.CharField(max_length=20, unique=True)),
                ('code', models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name='BankAccount',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('state', models.CharField(choices=[('proposed', 'Waiting for approval'), ('in_use', 'In use'), ('refused', 'Refused'), ('withdrawn', 'Withdrawn'), ('replaced', 'Replaced')], default='proposed', max_length=10)),
                ('bank', models.CharField(max_length=64)),
                ('account_name', models.CharField(max_length=64)),
                ('routing_number', models.CharField(max_length=9)),
                ('account_number', models.CharField(max_length=17)),
                ('proposed_at', models.DateTimeField()),
                ('decided_at', models.DateTimeField(null=True)),
                ('reason', models.TextField(blank=True, help_text='Why it was refused.')),
                ('decided_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('proposed_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('qse', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='bank_accounts', to='accounts.qse')),
            ],
        ),
        migrations.CreateModel(
            name='Invoice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField(unique=True)),
                ('cents', models.BigIntegerField(help_text='Negative is paid by ERCOT.')),
                ('recipient', models.JSONField(help_text='Its name, address and bank details, as they were then.')),
                ('qse', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='invoices', to='accounts.qse')),
            ],
            options={
                'ordering': ['-number'],
            },
        ),
        migrations.CreateModel(
            name='CashEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('receipt', 'Receipt'), ('payout', 'Payout')], max_length=10)),
                ('cents', models.BigIntegerField(help_text='Signed as its invoice is, so that it counts towards it.')),
                ('day', models.DateField(help_text='When the money moved, or when the entry was reversed.')),
                ('reference', models.CharField(help_text="The bank's.", max_length=64)),
                ('earlier_tries', models.PositiveIntegerField(default=0, help_text='Reversed entries with this reference.')),
                ('reason', models.TextField(blank=True)),
                ('at', models.DateTimeField()),
                ('account', models.ForeignKey(help_text='Where a payout went.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='invoicing.bankaccount')),
                ('by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('reverses', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='reversal', to='invoicing.cashentry')),
                ('invoice', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='cash_entries', to='invoicing.invoice')),
            ],
            options={
                'ordering': ['id'],
            },
        ),
        migrations.CreateModel(
            name='InvoiceDispute',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('dispute', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='of_invoice', to='disputes.dispute')),
                ('invoice', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='disputed', to='invoicing.invoice')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='InvoiceLine',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField(db_index=True)),
                ('charge_type', models.CharField(max_length=20)),
                ('before_cents', models.BigIntegerField(help_text='All that was invoiced before.')),
                ('now_cents', models.BigIntegerField(help_text='What this run comes to.')),
                ('cents', models.BigIntegerField(help_text='What this invoice bills.')),
                ('invoice', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='lines', to='invoicing.invoice')),
            ],
            options={
                'ordering': ['day', 'charge_type'],
            },
        ),
        migrations.CreateModel(
            name='Issue',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField()),
                ('due_at', models.DateTimeField()),
                ('payout_day', models.DateField()),
                ('dispute_by', models.DateField()),
                ('terms', models.TextField()),
                ('operator', models.JSONField(help_text='Its name and bank details, as they were then.')),
                ('by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('notice', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='issue', to='settlement.marketnotice')),
            ],
            options={
                'ordering': ['-id'],
            },
        ),
        migrations.AddField(
            model_name='invoice',
            name='issue',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='invoices', to='invoicing.issue'),
        ),
        migrations.CreateModel(
            name='IssueDay',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField()),
                ('number', models.PositiveIntegerField()),
                ('issue', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='days', to='invoicing.issue')),
            ],
        ),
        migrations.CreateModel(
            name='Run',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('state', models.CharField(choices=[('computing', 'Computing'), ('ready', 'Waiting for approval'), ('approved', 'Approved'), ('issued', 'Issued'), ('unchanged', 'Nothing to bill'), ('set_aside', 'Set aside')], default='computing', max_length=10)),
                ('version', models.CharField(help_text='Of Makewhole.', max_length=20)),
                ('prepared_at', models.DateTimeField()),
                ('approved_at', models.DateTimeField(null=True)),
                ('why_set_aside', models.TextField(blank=True)),
                ('approved_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('corrections', models.ManyToManyField(help_text='The grants, in disputes of invoices, that it carries out.', related_name='+', to='disputes.verdict')),
                ('prepared_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-id'],
            },
        ),
        migrations.AddField(
            model_name='issue',
            name='run',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='issue', to='invoicing.run'),
        ),
        migrations.CreateModel(
            name='RunDay',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField(db_index=True)),
                ('fingerprint', models.CharField(max_length=64)),
                ('mark', models.CharField(help_text='Quick to work out. While it holds, so do the inputs.', max_length=64)),
                ('issues_before', models.PositiveIntegerField(help_text='How many times the day had been issued.')),
                ('small_tables', models.JSONField(help_text='The registers, claims, fuel and decisions, packed by table.')),
                ('block_ids', models.JSONField(help_text='The interval data, which never changes.')),
                ('verdict_ids', models.JSONField()),
                ('previous', models.ForeignKey(help_text='The day as it was last invoiced.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='invoicing.runday')),
                ('run', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='days', to='invoicing.run')),
            ],
            options={
                'ordering': ['day'],
            },
        ),
        migrations.CreateModel(
            name='RunAmount',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('charge_type', models.CharField(max_length=20)),
                ('cents', models.BigIntegerField()),
                ('packed', models.TextField()),
                ('qse', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='accounts.qse', to_field='code')),
                ('run_day', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='amounts', to='invoicing.runday')),
            ],
        ),
        migrations.CreateModel(
            name='DayResult',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('warnings', models.JSONField()),
                ('intervals', models.PositiveIntegerField(help_text='How many have amounts. Each adds up to zero.')),
                ('causes', models.JSONField(help_text='In words, how its inputs differ from those last invoiced.')),
                ('above_claim', models.JSONField(help_text='The lines that are paid more than was claimed, and why.')),
                ('run_day', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='result', to='invoicing.runday')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ChargeWorkings',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('packed', models.TextField()),
                ('qse', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='accounts.qse', to_field='code')),
                ('run_day', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='invoicing.runday')),
            ],
        ),
        migrations.AddConstraint(
            model_name='bankaccount',
            constraint=models.UniqueConstraint(condition=models.Q(('state', 'in_use')), fields=('qse',), name='one_account_in_use'),
        ),
        migrations.AddConstraint(
            model_name='bankaccount',
            constraint=models.UniqueConstraint(condition=models.Q(('state', 'proposed')), fields=('qse',), name='one_proposal'),
        ),
        migrations.AddConstraint(
            model_name='bankaccount',
            constraint=models.CheckConstraint(condition=models.Q(('decided_by', models.F('proposed_by')), _negated=True), name='a_second_person_decides'),
        ),
        migrations.AddConstraint(
            model_name='cashentry',
            constraint=models.UniqueConstraint(condition=models.Q(('kind', 'receipt'), ('reverses', None)), fields=('invoice', 'reference', 'earlier_tries'), name='one_receipt'),
        ),
        migrations.AddConstraint(
            model_name='cashentry',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('cents', 0), _negated=True), models.Q(('cents__gt', 0), ('kind', 'receipt'), ('reverses__isnull', True), _connector='XOR')), name='money_in_is_positive'),
        ),
        migrations.AddConstraint(
            model_name='invoiceline',
            constraint=models.UniqueConstraint(fields=('invoice', 'day', 'charge_type'), name='one_invoice_line'),
        ),
        migrations.AddConstraint(
            model_name='invoiceline',
            constraint=models.CheckConstraint(condition=models.Q(('cents', django.db.models.expressions.CombinedExpression(models.F('now_cents'), '-', models.F('before_cents')))), name='a_line_bills_the_difference'),
        ),
        migrations.AddConstraint(
            model_name='invoice',
            constraint=models.UniqueConstraint(fields=('issue', 'qse'), name='one_invoice_each'),
        ),
        migrations.AddConstraint(
            model_name='issueday',
            constraint=models.UniqueConstraint(fields=('day', 'number'), name='no_double_billing'),
        ),
        migrations.AddConstraint(
            model_name='run',
            constraint=models.CheckConstraint(condition=models.Q(('approved_by', models.F('prepared_by')), _negated=True), name='a_second_person_approves'),
        ),
        migrations.AddConstraint(
            model_name='runday',
            constraint=models.UniqueConstraint(fields=('run', 'day'), name='one_run_day'),
        ),
        migrations.AddConstraint(
            model_name='runamount',
            constraint=models.UniqueConstraint(fields=('run_day', 'qse', 'charge_type'), name='one_run_amount'),
        ),
        migrations.AddConstraint(
            model_name='chargeworkings',
            constraint=models.UniqueConstraint(fields=('run_day', 'qse'), name='one_qse_workings'),
        ),
        migrations.AddConstraint(
            model_name='chargeworkings',
            constraint=models.UniqueConstraint(condition=models.Q(('qse', None)), fields=('run_day',), name='one_market_workings'),
        ),
    ]
