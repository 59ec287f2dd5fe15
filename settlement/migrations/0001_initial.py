import django.db.models.deletion
import settlement.fields
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('accounts', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Period',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.IntegerField()),
                ('end', models.IntegerField()),
                ('kind', models.CharField(max_length=4)),
                ('rules', models.CharField(blank=True, max_length=10)),
            ],
            options={
                'ordering': ['-start'],
            },
        ),
        migrations.CreateModel(
            name='Resource',
            fields=[
                ('code', models.CharField(max_length=64, primary_key=True, serialize=False)),
            ],
            options={
                'ordering': ['code'],
            },
        ),
        migrations.CreateModel(
            name='Holiday',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('calendar', models.CharField(choices=[('business', 'ERCOT Business Days'), ('bank', 'Bank Business Days')], max_length=10)),
                ('day', models.DateField()),
                ('name', models.CharField(max_length=100)),
                ('is_closed', models.BooleanField(default=True)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('calendar', 'day'), name='one_holiday')],
            },
        ),
        migrations.CreateModel(
            name='Import',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('table', models.CharField(max_length=20)),
                ('source', models.TextField(help_text='The names of its files.')),
                ('at', models.DateTimeField()),
                ('by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('private_to', models.ForeignKey(help_text="A QSE's own copy, for its estimates.", null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='accounts.qse')),
            ],
            options={
                'ordering': ['-id'],
            },
        ),
        migrations.CreateModel(
            name='MarketNotice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('subject', models.CharField(help_text='Such as M-A021521, which follow-ups share.', max_length=20)),
                ('sequence', models.PositiveIntegerField()),
                ('dated', models.DateTimeField()),
                ('notice_type', models.CharField(max_length=40)),
                ('short_description', models.TextField()),
                ('audience', models.TextField()),
                ('days_affected', models.TextField()),
                ('long_description', models.TextField()),
                ('additional_information', models.TextField(blank=True)),
                ('contact', models.TextField()),
            ],
            options={
                'ordering': ['-id'],
                'constraints': [models.UniqueConstraint(fields=('subject', 'sequence'), name='one_notice')],
            },
        ),
        migrations.CreateModel(
            name='Parameter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=40)),
                ('value', settlement.fields.ExactField()),
                ('effective_from', models.DateField(blank=True, null=True)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('name', 'effective_from'), name='one_dated_parameter'), models.UniqueConstraint(condition=models.Q(('effective_from', None)), fields=('name',), name='one_undated_parameter')],
            },
        ),
        migrations.CreateModel(
            name='Publication',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField()),
                ('notice', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='publication', to='settlement.marketnotice')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='StatementDate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('operating_day', models.DateField()),
                ('statement', models.CharField(choices=[('initial', 'Initial Statement'), ('final', 'Final Statement'), ('true_up', 'True-Up Statement')], max_length=10)),
                ('posted', models.DateField()),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('operating_day', 'statement'), name='one_statement')],
            },
        ),
        migrations.CreateModel(
            name='Block',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('table', models.CharField(max_length=20)),
                ('day', models.DateField()),
                ('entity', models.CharField(blank=True, max_length=64)),
                ('row_count', models.PositiveIntegerField()),
                ('packed', models.TextField()),
                ('private_to', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='accounts.qse')),
                ('imported', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='blocks', to='settlement.import')),
            ],
            options={
                'indexes': [models.Index(fields=['table', 'day', 'entity'], name='settlement__table_96bf59_idx')],
            },
        ),
        migrations.CreateModel(
            name='Registration',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('effective_from', models.DateField(blank=True, null=True)),
                ('settlement_point', models.CharField(max_length=64)),
                ('category', models.CharField(max_length=20)),
                ('fuel', models.TextField(blank=True)),
                ('online_since', models.DateField(blank=True, null=True)),
                ('owner', models.TextField(blank=True, verbose_name='plant owner')),
                ('qse', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='registrations', to='accounts.qse')),
                ('resource', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='registrations', to='settlement.resource')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('resource', 'effective_from'), name='one_dated_registration'), models.UniqueConstraint(condition=models.Q(('effective_from', None)), fields=('resource',), name='one_undated_registration')],
            },
        ),
        migrations.CreateModel(
            name='CostRecord',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('configuration', models.CharField(blank=True, max_length=64)),
                ('effective_from', models.DateField(blank=True, null=True)),
                ('state', models.CharField(choices=[('submitted', 'Submitted'), ('approved', 'Approved'), ('refused', 'Refused'), ('replaced', 'Replaced')], max_length=10)),
                ('rom', settlement.fields.ExactField(null=True)),
                ('io_a', settlement.fields.ExactField(default=0)),
                ('io_b', settlement.fields.ExactField(default=0)),
                ('io_c', settlement.fields.ExactField(default=0)),
                ('io_d', settlement.fields.ExactField(default=0)),
                ('pahr', settlement.fields.ExactField(null=True)),
                ('resource', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='costs', to='settlement.resource')),
            ],
            options={
                'constraints': [models.UniqueConstraint(condition=models.Q(('state', 'approved')), fields=('resource', 'configuration', 'effective_from'), name='one_dated_cost'), models.UniqueConstraint(condition=models.Q(('effective_from', None), ('state', 'approved')), fields=('resource', 'configuration'), name='one_undated_cost')],
            },
        ),
    ]
